using MLNet.KScc.Storage;

namespace MLNet.KScc.ModelData;

/// <summary>
/// The saved form of a <see cref="KSccModel"/>: options, names and counts. See docs/reference/model-format.md.
/// </summary>
internal static partial class ModelFormat
{
    public static byte[] Write(ModelState state)
    {
        var writer = new PayloadWriter();
        var fitted = state.Fitted;
        WritePlan(writer, state.Plan);
        writer.List(state.Columns.Zip(fitted.Domain.Columns).ToArray(), column =>
        {
            writer.Text(column.First.Name);
            writer.Number(column.Second.Weight);
            writer.List(column.First.Categories, writer.Text);
            writer.Int(column.Second.OrderedCategories);
        });

        writer.List(fitted.Precedence, writer.Int);
        foreach (double silhouette in fitted.ClusterSilhouettes)
            writer.Number(silhouette);
        WriteCounts(writer, fitted.Members);
        bool converged = fitted.Basis.SameAs(fitted.Members);
        writer.Flag(converged);
        if (!converged)
            WriteCounts(writer, fitted.Basis);

        writer.Int(state.MostClusters);
        writer.List(state.Candidates, candidate =>
        {
            writer.Int(candidate.NumberOfClusters);
            writer.Number(candidate.Silhouette);
            writer.Number(candidate.Cost);
            if (candidate.Icl is { } icl)
                writer.Number(icl);
        });
        WriteIntake(writer, state.Plan, state.Intake);
        WriteFits(writer, state);
        WriteWords(writer, state);
        WriteColumnFacts(writer, state);
        WriteStandings(writer, state);
        WriteQuestions(writer, state);
        writer.Flag(state.Plan.IsAuto);
        writer.Int((int)state.Intake.Weights);
        WriteDimensions(writer, state.Dimensions);
        WriteGrid(writer, fitted.Grid);
        WriteFlatRaters(writer, state);
        return writer.Finish();
    }

    public static ModelState Read(byte[] payload)
    {
        var reader = new PayloadReader(payload);
        var plan = ReadPlan(reader);
        var search = plan.Search;
        var columns = reader.List(1, Limits.Columns, "columns", () => ReadColumn(reader));
        PayloadReader.CheckDistinct([.. columns.Select(column => column.Named.Name)], "a column");
        PayloadReader.Check(columns.Any(column => column.Weight > 0), "every column has the weight 0");

        int[] precedence = reader.List(search.Algorithm.LeastClusters, search.MaxClusters, "clusters", () =>
            reader.Int(0, Limits.Clusters, "a cluster")
        );
        int k = precedence.Length;
        PayloadReader.Check(
            precedence.Order().SequenceEqual(Enumerable.Range(0, k)),
            "the clusters' order is no order"
        );
        double[] silhouettes = [.. precedence.Select(_ => ReadSilhouette(reader))];

        // The categories' overall shares are not saved, since they follow from the clusters' counts.
        bool blanks = plan.Missing == MissingCells.Ignore;
        int[] offsets = Domain.Starts(columns.Select(column => column.Named.Categories.Length + (blanks ? 1 : 0)));
        double[][] counts = ReadCounts(reader, offsets[^1] + 1, k);
        double[] totals = Array.ConvertAll(counts, entry => entry.Sum());
        var domain = new Domain([
            .. columns.Select(
                (column, j) =>
                {
                    var ofColumn = totals.AsSpan(offsets[j], column.Named.Categories.Length);
                    PayloadReader.Check(!ofColumn.Contains(0), "a category has no rows");
                    return new Column(Arrays.Shares(ofColumn.ToArray()), column.Ordered, blanks, column.Weight);
                }
            ),
        ]);
        var members = ToTable(counts, domain);
        CheckAddsUp(members);
        var basis = reader.Flag("the mark of convergence")
            ? members
            : ToTable(ReadCounts(reader, domain.Entries, k), domain);

        int most = reader.Int(k, int.MaxValue, "the greatest possible k");
        var candidates = reader.List(1, Limits.Clusters, "candidates", () =>
            new CandidateFigures(
                reader.Int(1, search.MaxClusters, "a candidate's k"),
                ReadSilhouette(reader),
                reader.Number(0, double.MaxValue, "a cost"),
                plan.Kind is LatentClassFit ? reader.Number(double.MinValue, double.MaxValue, "a likelihood") : null
            )
        );
        PayloadReader.CheckDistinct([.. candidates.Select(candidate => candidate.Clusters)], "a candidate");
        PayloadReader.Check(candidates.Any(candidate => candidate.Clusters == k), "its k is no candidate");

        var intake = Intake.Unknown;
        if (reader.Version > 1)
        {
            (plan, intake) = ReadIntake(reader, plan, columns.Length);
            plan = ReadFits(reader, plan, candidates, members);
        }

        PayloadReader.Check(
            plan.Kind is MaximumLikelihoodFit
                ? members.Sizes.ContainsAnyExcept(0) && basis.Sizes.ContainsAnyExcept(0)
                : !members.HasEmptyCluster && !basis.HasEmptyCluster,
            "a cluster is empty"
        );
        var state = new ModelState(
            plan,
            [.. columns.Select(column => column.Named)],
            new FittedClusters(plan.Search, basis, members, precedence, silhouettes),
            Array.ConvertAll(candidates, figures => new KSccCandidate(figures)),
            most,
            intake
        );
        state = reader.HasTail ? ReadWords(reader, state) : state;
        state =
            reader.Version > 2
                ? ReadQuestions(reader, ReadStandings(reader, ReadColumnFacts(reader, state)))
                : OlderModels.WithColumnFacts(state);
        state =
            reader.Version >= 4
                ? state with
                {
                    Plan = state.Plan with { IsAuto = reader.Flag("the mark of the recommended options") },
                    Intake = state.Intake with { Weights = reader.Choice<WeightKind>("the kind of weights") },
                    Dimensions = ReadDimensions(reader, domain),
                }
                : OlderModels.WithFitFacts(state);
        state = ReadFlatRaters(reader, ReadGrid(reader, state));
        reader.Finish();
        return reader.Version >= 4 ? state : OlderModels.WithFormats(state);
    }

    private static void WritePlan(PayloadWriter writer, TrainingPlan plan)
    {
        var (names, search, missing, _) = plan;
        writer.List(names.Features, writer.Text);
        foreach (string name in (string[])[names.Weight ?? "", names.Label, names.Score, names.Silhouette])
            writer.Text(name);
        writer.Int((int)search.Method);
        writer.Int((int)search.SilhouetteDissimilarity);
        writer.Int(search.MinClusters);
        writer.Int(search.MaxClusters);
        writer.Int(search.Restarts);
        writer.Int((int)search.StartRule);
        writer.Int(search.MaxIterations);
        writer.Int(search.Seed);
        writer.Flag(search.SampleLargeData);
        WriteSplit(writer, search);
        writer.Int((int)missing);
    }

    private static TrainingPlan ReadPlan(PayloadReader reader)
    {
        var names = new ColumnNames(
            reader.List(1, Limits.Columns, "feature columns", reader.Name),
            reader.Text() is { Length: > 0 } weight ? weight : null,
            reader.Name(),
            reader.Name(),
            reader.Name()
        );
        PayloadReader.CheckDistinct(names.Features, "a feature column");
        PayloadReader.CheckDistinct([names.Label, names.Score, names.Silhouette], "an output column");
        var search = new SearchSettings
        {
            Method = reader.Choice<Method>("the method"),
            SilhouetteDissimilarity = reader.Choice<Dissimilarity>("the dissimilarity"),
            MinClusters = reader.Int(1, Limits.Clusters, "the least k"),
            MaxClusters = reader.Int(1, Limits.Clusters, "the greatest k"),
            Restarts = reader.Int(1, Limits.Restarts, "the number of restarts"),
            StartRule = reader.Choice<StartRule>("the start rule"),
            MaxIterations = reader.Int(1, Limits.Iterations, "the number of iterations"),
            Seed = reader.Int(int.MinValue, int.MaxValue, "the seed"),
            SampleLargeData = reader.Flag("the mark of sampling"),
            Split = reader.Version >= 4 ? ReadSplit(reader) : [],
        };
        PayloadReader.Check(
            search.Algorithm.LeastClusters <= search.MinClusters && search.MinClusters <= search.MaxClusters,
            "its range of k is none"
        );
        return new(
            names,
            search,
            reader.Choice<MissingCells>("the rule for missing cells"),
            new Dictionary<string, double>()
        );
    }

    private static (NamedColumn Named, double Weight, int Ordered) ReadColumn(PayloadReader reader)
    {
        string name = reader.Name();
        double weight = ReadWeight(reader);
        string[] categories = reader.List(0, int.MaxValue, "categories", reader.Text);
        PayloadReader.CheckDistinct(categories, "a category");

        // An ordered column has at most two categories outside its scale: the missing cell and the unseen value.
        int ordered = reader.Int(
            0,
            Math.Min(categories.Length, Limits.OrderedLevels),
            "the number of ordered categories"
        );
        PayloadReader.Check(ordered == 0 || categories.Length <= ordered + 2, "a column is only partly ordered");
        return (new NamedColumn(name, categories), weight, ordered);
    }

    private static double ReadWeight(PayloadReader reader)
    {
        double weight = reader.Number(0, Limits.ColumnWeight, "a column's weight");
        PayloadReader.Check(TrainingPlan.IsColumnWeight(weight), "a column's weight is too small");
        return weight;
    }

    private static double ReadSilhouette(PayloadReader reader) => reader.Number(-1 - 1e-6, 1 + 1e-6, "a silhouette");

    private static void WriteCounts(PayloadWriter writer, ClusterTable counts)
    {
        for (int entry = 0; entry < counts.Domain.Entries; entry++)
        {
            foreach (double count in counts.Entry(entry))
                writer.Number(count);
        }
    }

    private static double[][] ReadCounts(PayloadReader reader, int entries, int clusters)
    {
        reader.Expect((long)entries * clusters * sizeof(double));
        double[][] counts = Arrays.Matrix<double>(entries, clusters);
        foreach (double[] entry in counts)
        {
            foreach (ref double count in entry.AsSpan())
            {
                count = reader.Number(0, Limits.TotalWeight, "a count");
                PayloadReader.Check(count is 0 or >= 1e-9, "a count is too small");
            }
        }

        return counts;
    }

    private static ClusterTable ToTable(double[][] counts, Domain domain)
    {
        var table = new ClusterTable(domain, counts[0].Length);
        for (int entry = 0; entry < counts.Length; entry++)
            counts[entry].CopyTo(table.Entry(entry));
        return table;
    }

    private static void CheckAddsUp(ClusterTable members)
    {
        int[] offsets = members.Domain.Offsets;
        for (int j = 0; j < members.Domain.Columns.Length; j++)
        {
            for (int l = 0; l < members.Clusters; l++)
            {
                double sum = Enumerable.Range(offsets[j], offsets[j + 1] - offsets[j]).Sum(entry => members[entry, l]);
                PayloadReader.Check(sum == members.Sizes[l], "a cluster's counts do not add up to its size");
            }
        }
    }
}
