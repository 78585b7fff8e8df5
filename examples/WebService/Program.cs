// Serves the model that the SaveAndLoad example writes:  --model segments.zip --urls http://127.0.0.1:5000
using Microsoft.Extensions.ML;

var builder = WebApplication.CreateBuilder(args);
builder
    .Services.AddPredictionEnginePool<Customer, Segment>()
    .FromFile(Path.GetFullPath(builder.Configuration["model"] ?? "segments.zip"));

var app = builder.Build();
app.MapPost("/segment", (PredictionEnginePool<Customer, Segment> pool, Customer customer) => pool.Predict(customer));
app.Run();

internal sealed record Customer(string? Plan, string? Device, string? Age, string? Genre, string? Watches);

internal sealed class Segment
{
    public uint PredictedLabel { get; set; }

    public string? ClusterName { get; set; }

    public float Silhouette { get; set; }

    public string? Reasons { get; set; }
}
