using static MLNet.KScc.Benchmarks.Measure;

namespace MLNet.KScc.Benchmarks;

/// <summary>Latent classes by maximum likelihood, k = 2..10 with ten starts and blanks ignored, beside k-SCC.</summary>
internal static class Likelihoods
{
    public static void Run(string[] files)
    {
        static KSccTrainer.Options Bic() =>
            new()
            {
                Method = Method.LatentClass,
                Criterion = Criterion.Bic,
                MissingCells = MissingCells.Ignore,
            };

        foreach (string file in files)
        {
            var keyed = Keyed(file);
            double em = Median(() => Search(keyed, Bic()).Seconds),
                kscc = Median(() => Search(keyed, new()).Seconds);
            Console.WriteLine($"{Path.GetFileName(file)}: EM {em:G3} s, k-SCC {kscc:G3} s ({em / kscc:0.0}x)");
            foreach (var candidate in Search(keyed, Bic()).Model.Candidates)
                Console.WriteLine($"  k = {candidate.NumberOfClusters}: {candidate.Fit.LogLikelihood:0.000}");
        }
    }

    public static void Intervals(int samples)
    {
        Console.WriteLine($"| Design | {string.Join(" | ", Tests.Coverage.Figures)} |");
        foreach (var (rows, clarity) in new[] { (500, 0.85), (2000, 0.72) })
        {
            foreach (
                var design in new[]
                {
                    new Tests.Coverage(rows, clarity, IsWeighted: false),
                    new(rows, clarity, IsWeighted: true),
                }
            )
                Console.WriteLine(
                    $"| {design} | {string.Join(" | ", design.Run(samples).Select(share => $"{share:0.0%}"))} |"
                );
        }
    }
}
