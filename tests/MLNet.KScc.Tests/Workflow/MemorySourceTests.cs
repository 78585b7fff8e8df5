using System.Data;
using System.Dynamic;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ClosedXML.Excel;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>How rows in memory become cells, and how a result is written to streams.</summary>
public class MemorySourceTests : Scratch
{
    private enum Market
    {
        NA,
        EU,
    }

    public static TheoryData<object, string> Values =>
        new()
        {
            { 12.50m, "12.5" },
            { 1200m, "1200" },
            { 0.1f, "0.1" },
            { -0.0, "0" },
            { double.NaN, "" },
            { DBNull.Value, "" },
            { ulong.MaxValue, "18446744073709551615" },
            { 'M', "M" },
            { true, "True" },
            { Plan.Family, "Family" },
            { new DateTime(2024, 3, 1), "2024-03-01" },
            { new DateTime(2024, 3, 1, 8, 30, 0), "2024-03-01 08:30:00" },
            { new DateTimeOffset(2024, 3, 1, 8, 30, 0, TimeSpan.FromHours(2)), "2024-03-01 06:30:00" },
            { new DateOnly(2024, 3, 1), "2024-03-01" },
            { new TimeOnly(8, 30), "08:30:00" },
            { TimeSpan.FromMinutes(90), "01:30:00" },
            { Guid.Empty, "00000000-0000-0000-0000-000000000000" },
            { new[] { "tea", null, "ale" }, "tea;ale" },
            {
                new List<string> { "tea; green", "ale" },
                "tea; green|ale"
            },
            {
                new HashSet<Plan> { Plan.Basic, Plan.Student },
                "Basic;Student"
            },
            { Array.Empty<int>(), "" },
            { JsonDocument.Parse("[1, \"a\", null]").RootElement, "1;a" },
            { JsonValue.Create(2.5), "2.5" },
            { new Newtonsoft.Json.Linq.JValue(2.5), "2.5" },
            { Newtonsoft.Json.Linq.JArray.Parse("[\"a\", null, \"b\"]"), "a;b" },
        };

    [Theory, MemberData(nameof(Values), DisableDiscoveryEnumeration = true)]
    public void A_value_has_one_text_under_any_culture(object value, string text)
    {
        var culture = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo("de-DE");
            Assert.Equal([text], TableFile.FromObjects([new { Cell = value }]).GetColumn<string>("Cell"));
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    [Fact]
    public void Columns_follow_the_declared_type_and_the_attributes_of_ML_NET()
    {
        Member[] rows = [new Member(), new Proxy()];
        var table = TableFile.FromObjects(rows);
        Assert.Equal(["Id", "Kind", "Member since", "Field"], table.Schema.Select(column => column.Name));
        Assert.Equal(["member", "proxy"], table.GetColumn<string>("Kind"));
        Assert.Equal(4, TableFile.FromObjects(new List<Member>()).Schema.Count);
    }

    [Fact]
    public void Dictionaries_of_any_kind_are_blank_where_they_lack_a_name()
    {
        dynamic expando = new ExpandoObject();
        expando.b = 2;
        object[] rows =
        [
            new Dictionary<string, string> { ["a"] = "1" },
            expando,
            new JsonObject { ["a"] = 3, ["b"] = null },
            JsonDocument.Parse("""{"b": "4"}""").RootElement,
            new { a = 5 },
        ];
        var table = TableFile.FromObjects(rows);
        Assert.Equal(["1", "", "3", "", "5"], table.GetColumn<string>("a"));
        Assert.Equal(["", "2", "", "4", ""], table.GetColumn<string>("b"));
    }

    [Fact]
    public void A_data_view_gives_keys_slots_and_lists_as_text()
    {
        var ml = new MLContext();
        var data = ml.Data.LoadFromEnumerable([
            new Vectors
            {
                Name = "x",
                Pair = [1, float.NaN],
                Items = ["a", "b"],
            },
        ]);
        var table = TableFile.FromDataView(ml.Transforms.Conversion.MapValueToKey("Name").Fit(data).Transform(data));
        Assert.Equal(
            ["Items=a;b", "Name=x", "Pair.0=1", "Pair.1=", "Wait=00:00:00"],
            table.Schema.Select(column => $"{column.Name}={table.GetColumn<string>(column).Single()}").Order()
        );
    }

    [Fact]
    public void An_enum_member_is_never_taken_for_a_blank()
    {
        var rows = Customer
            .Many()
            .Select(row => new { row.Plan, Market = row.Plan == Plan.Basic ? Market.NA : Market.EU });
        var market = Segmentation.Fit(rows).Pipeline.Featurizer.Columns[1];
        Assert.Equal(["EU", "NA"], market.Categories);
    }

    [Fact]
    public void Copies_of_a_few_objects_get_a_verdict_that_says_so()
    {
        var rows = Enumerable.Range(0, 90).Select(i => new { Plan = (Plan)(i % 3), Device = $"device {i % 3}" });
        Assert.Contains("only one column", Segmentation.Fit(rows, new(auto: true)).Diagnostics.Verdict);
    }

    [Theory]
    [InlineData("Arts, crafts", "Books")]
    [InlineData("a;b", "x")]
    [InlineData("sad :(", "happy :)")]
    public void The_items_of_a_list_stay_whole(string first, string second)
    {
        string[] Items(int i) => i % 10 == 0 ? [first, second] : [i % 3 == 0 ? second : first];
        var rows = Customer
            .Many()
            .Select(
                (row, i) =>
                    new
                    {
                        row.Plan,
                        row.Rating,
                        Likes = Items(i),
                    }
            )
            .ToList();
        var model = Segmentation.Fit(rows).Pipeline;
        Assert.Equal(((string[])[first, second]).Order(), model.Featurizer.Columns[2].Categories.Order());
        Assert.Equal(2, TableFile.FromObjects(rows).Inspect().Columns[2].Values.Count);

        // An unseen item that starts with a known one is still unseen.
        rows.Add(rows[0] with { Likes = [$"{second}, old"] });
        Assert.Equal(
            TableFile.FromObjects(rows).Score(model).Rows.GetColumn<float>("Silhouette"),
            rows.Select(row => new KSccScorer(model).Score(row).Silhouette.Value)
        );
    }

    [Theory, InlineData(null), InlineData("Id")]
    public void Typed_numbers_keep_their_point_beside_texts_with_a_comma(string by)
    {
        var rows = Customer
            .Many()
            .Select(
                (row, i) =>
                    new
                    {
                        Id = i / 2,
                        Kilos = 1.001m + (i * 0.002m),
                        Typed = $"{i},5",
                    }
            );
        var columns = Segmentation.Fit(rows, new() { Columns = { By = by } }).Pipeline.Featurizer.Columns;
        Assert.All(columns.Single(column => column.Name.StartsWith('K')).Cuts, cut => Assert.InRange(cut, 1, 2));
    }

    [Fact]
    public void A_computed_property_is_read_on_the_calling_thread()
    {
        var table = TableFile.FromObjects(Enumerable.Range(0, 50_000).Select(_ => new Computed()).ToList());
        Assert.Equal([$"{Environment.CurrentManagedThreadId}"], table.GetColumn<string>("Thread").Distinct());
    }

    [Fact]
    public void A_row_object_may_be_reused()
    {
        var row = new Vectors { Items = new string[1] };
        var table = TableFile.FromObjects(
            Enumerable
                .Range(0, 3)
                .Select(i =>
                {
                    row.Name = row.Items[0] = $"n{i}";
                    return row;
                })
        );
        Assert.Equal(["n0", "n1", "n2"], table.GetColumn<string>("Name"));
        Assert.Equal(["n0", "n1", "n2"], table.GetColumn<string>("Items"));
    }

    [Fact]
    public void Many_ids_are_left_out_as_those_of_a_file_are()
    {
        var rows = Customer.Many(70_000);
        rows[69_000] = rows[69_000] with { Device = "Phone " };
        using var file = TableFile.Open(Write(Customer.Csv(rows)));
        var options = new SegmentationOptions { RunChecks = false, Search = { MaxClusters = 3 } };
        Assert.Equal(Segmentation.Fit(file, options).ToJson(), Segmentation.Fit(rows, options).ToJson());
    }

    [Fact]
    public void Naming_a_result_equals_fitting_with_the_names()
    {
        using var file = TableFile.Open(Write(Shoppers.Csv()));
        var options = new SegmentationOptions(auto: true) { Columns = { Describe = ["region"], Label = "kind" } };
        var unnamed = Segmentation.Fit(file, options);
        string before = unnamed.ToJson();
        options.Names = [.. unnamed.Model.Clusters.Select((_, i) => $"Name {i}")];
        string[] Outputs(Segmentation result)
        {
            result.WriteReport(PathOf("r.html"));
            result.WriteRows(PathOf("r.csv"));
            return [result.ToJson(), File.ReadAllText(PathOf("r.html")), File.ReadAllText(PathOf("r.csv"))];
        }

        Assert.Equal(Outputs(Segmentation.Fit(file, options)), Outputs(unnamed.WithNames([.. options.Names])));
        Assert.Equal(before, unnamed.ToJson());
    }

    [Fact]
    public void The_rows_are_enumerated_once()
    {
        int read = 0;
        var result = Segmentation.Fit(Customer.Many().Select(row => read++ < 0 ? null : row), new(auto: true));
        result.WriteRows(Stream.Null);
        Assert.Equal(450, read);
    }

    [Theory, InlineData(null), InlineData("Id")]
    public void A_type_that_cannot_be_a_cell_is_named_unless_its_column_is_left_out(string by)
    {
        var rows = Customer
            .Many()
            .Select(row => new
            {
                row.Id,
                row.Plan,
                row.Device,
                Friends = new List<Customer> { row },
            });
        Assert.Contains(
            "Column 'Friends' has the type List<Customer>",
            Assert.ThrowsAny<ArgumentException>(() => Segmentation.Fit(rows, new() { Columns = { By = by } })).Message
        );
        Assert.NotNull(Segmentation.Fit(rows, new() { Columns = { By = by, Ignore = ["Friends"] } }).Model);
        var model = Segmentation.Fit(rows, new() { Columns = { By = by, Include = ["Plan", "Device"] } }).Pipeline;

        var others = TableFile.FromObjects(
            rows.Select(row => new
            {
                row.Id,
                row.Plan,
                Device = new byte[1],
            })
        );
        Assert.Contains(
            "'Device' has the type Byte[]",
            Assert.Throws<ArgumentException>(() => others.Score(model)).Message
        );
    }

    [Fact]
    public void What_is_no_table_is_refused_with_the_cause()
    {
        void Refused(string cause, Action fit) => Assert.Contains(cause, Assert.Throws<ArgumentException>(fit).Message);
        Refused("TableFile.Open", () => Segmentation.Fit("customers.csv"));
        Refused("has the type Int32", () => Segmentation.Fit([1, 2]));
        Refused("has the type DateTime", () => Segmentation.Fit([DateTime.MinValue]));
        Refused("has the type String[]", () => Segmentation.Fit(new List<string[]> { new[] { "a" } }));
        Assert.Contains(
            "'Id' has the type Byte[]",
            Assert
                .ThrowsAny<ArgumentException>(() =>
                    Segmentation.Fit([new { Id = new byte[1], A = 1 }], new() { Columns = { By = "Id" } })
                )
                .Message
        );
        Refused("Row 2 is null", () => Segmentation.Fit([new Member(), null]));
        Refused("no rows, or no columns", () => Segmentation.Fit(new DataTable().CreateDataReader()));
        Assert.Contains(
            "no rows",
            Assert.Throws<InvalidDataException>(() => Segmentation.Fit(new List<Customer>())).Message
        );
        Assert.Throws<OperationCanceledException>(() =>
            Segmentation.Fit(Customer.Many(), new() { Search = { CancellationToken = new(canceled: true) } })
        );
    }

    [Fact]
    public void Replacing_the_search_keeps_auto_but_for_what_is_set()
    {
        var rows = Customer.Many();
        var search = new KSccTrainer.Options { MaxClusters = 6 };
        Assert.Equal(
            Segmentation.Fit(rows, new(auto: true) { Search = { MaxClusters = 6 } }).ToJson(),
            Segmentation.Fit(rows, new(auto: true) { Search = search }).ToJson()
        );
        Assert.Equal(Method.KScc, search.Method);

        // A default value that was set on purpose is a choice too.
        search = new() { Method = Method.KScc, MissingCells = MissingCells.AsCategory };
        var used = Segmentation.Fit(rows, new(auto: true) { Search = search }).Model.GetOptions();
        Assert.Equal((Method.KScc, MissingCells.AsCategory, 0.5), (used.Method, used.MissingCells, used.MinAnswers));
    }

    [Fact]
    public void Streams_get_what_files_get_and_stay_open()
    {
        var result = Segmentation.Fit(Customer.Many(), new(auto: true) { Columns = { Weight = "Weight" } });
        static byte[] Written(Action<Stream> write)
        {
            // A compressing stream cannot seek, as a response's body cannot.
            using var packed = new MemoryStream();
            using (var stream = new GZipStream(packed, CompressionLevel.Fastest))
            {
                write(stream);
                Assert.True(stream.CanWrite);
            }

            using var bytes = new MemoryStream();
            new GZipStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress).CopyTo(bytes);
            return bytes.ToArray();
        }

        result.WriteRows(PathOf("rows.csv"), details: true);
        result.WriteReport(PathOf("report.html"));
        Assert.Equal(File.ReadAllBytes(PathOf("rows.csv")), Written(stream => result.WriteRows(stream, details: true)));
        Assert.Equal(File.ReadAllBytes(PathOf("report.html")), Written(result.WriteReport));
        Assert.DoesNotContain("kscc fit data", Encoding.UTF8.GetString(Written(result.WriteReport)));

        using var workbook = new XLWorkbook(new MemoryStream(Written(stream => result.WriteWorkbook(stream))));
        Assert.Equal((4, 451), (workbook.Worksheets.Count, workbook.Worksheet(1).RowsUsed().Count()));
        var loaded = KSccPipeline.Load(new MLContext(), new MemoryStream(Written(result.Save)));
        Assert.Equal(result.Model.Silhouette, loaded.Model.Silhouette);
    }

    private sealed class Computed
    {
        public int Start { get; set; }

        public int Thread => Start + Environment.CurrentManagedThreadId;
    }

    private class Entity
    {
        public int Id { get; set; }

        public virtual string Kind => "entity";
    }

    private class Member : Entity
    {
        public string Field = "";

        public override string Kind => "member";

        [ColumnName("Member since")]
        public int Since { get; set; }

        [NoColumn]
        public object Cache => throw new InvalidOperationException($"Row {Id} is not cached.");

        public ReadOnlySpan<char> Span => Field;

        public char this[int index] => Field[index];
    }

    private sealed class Proxy : Member
    {
        public override string Kind => "proxy";

        public object Loader { get; } = new();
    }

    private sealed class Vectors
    {
        public string Name { get; set; }

        [VectorType(2)]
        public float[] Pair { get; set; }

        public string[] Items { get; set; }

        public TimeSpan Wait { get; set; }
    }
}
