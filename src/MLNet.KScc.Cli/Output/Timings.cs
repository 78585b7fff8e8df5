using System.Diagnostics;
using System.Text.Json.Nodes;

namespace MLNet.KScc.Cli;

/// <summary>Measures the steps of a run. Each step is timed from the end of the one before it.</summary>
internal sealed class Timings
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly List<(string Step, double Seconds)> _steps = [];

    public void End(string step)
    {
        _steps.Add((step, _clock.Elapsed.TotalSeconds));
        _clock.Restart();
    }

    public JsonObject ToJson() => new(_steps.Select(step => KeyValuePair.Create(step.Step, (JsonNode?)step.Seconds)));

    public override string ToString() =>
        "Seconds: " + string.Join(", ", _steps.Select(step => $"{step.Step} {step.Seconds:0.000}"));
}
