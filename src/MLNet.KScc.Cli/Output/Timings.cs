using System.Diagnostics;
using System.Text.Json.Nodes;

namespace MLNet.KScc.Cli;

/// <summary>How long each of some consecutive steps took.</summary>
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
