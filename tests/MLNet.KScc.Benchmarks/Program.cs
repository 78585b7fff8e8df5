using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using MLNet.KScc.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["speed", .. var files]:
        Speed.Run(files);
        break;
    case ["search", .. var files]:
        Speed.SearchOnly(files);
        break;
    case ["scale"]:
        Scale.Run();
        break;
    case ["objects"]:
        MemoryRows.Run();
        break;
    case ["latent", .. var files]:
        Likelihoods.Run(files);
        break;
    case ["coverage", var samples]:
        Likelihoods.Intervals(int.Parse(samples, null));
        break;
    case ["stream", var rows]:
        Scale.Stream(new PlantedTable(long.Parse(rows, null)));
        break;
    case ["database", var file, .. var dialects]:
        Databases.Run(
            file,
            Array.ConvertAll(dialects, name => Enum.Parse<MLNet.KScc.SqlDialect>(name, ignoreCase: true))
        );
        break;
    case ["planted", var rows, var file]:
        new PlantedTable(long.Parse(rows, null)).WriteCsv(file);
        break;
    case ["quality", not "--verdicts" and var folder]:
        Quality.Run(folder);
        break;
    case ["quality", "--verdicts", .. var folders]:
        Verdicts.Run(folders);
        break;
    case ["micro", .. var rest]:
        BenchmarkSwitcher
            .FromAssembly(typeof(Speed).Assembly)
            .Run(
                rest.Length > 0 ? rest : ["--filter", "*"],
                DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
            );
        break;
    default:
        Console.Error.WriteLine(
            """
            speed [FILE...]   the search beside ML.NET KMeans, on the files or else on a generated table of a million rows
            search FILE...    the search alone
            scale             growth with rows, categories, columns and k; cancellation
            objects           a fit of a million objects beside that of their CSV file, and the scorer
            latent FILE...    latent classes by maximum likelihood: time and log-likelihoods
            coverage SAMPLES  how often the 95% intervals of latent classes hold the truth
            stream ROWS       one fit from a streaming IDataView, with its peak memory
            planted ROWS FILE writes the planted table
            database FILE DIALECT...
                              loads a file into databases of its own, and fits and scores it there
            quality FOLDER    k and agreement with the classes, for every CSV that has a column 'class'
            quality --verdicts FOLDER...
                              the same for the default and for --auto, with how true their verdicts are
            micro             the kernels, key mapping and scoring, under BenchmarkDotNet
            A file's column 'class' is not clustered.
            """
        );
        return 2;
}

return 0;
