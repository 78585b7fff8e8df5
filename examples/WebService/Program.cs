// Serves a saved model, such as the one that the SaveAndLoad example writes, and follows it when the file is replaced:
//   --model segments.zip --urls http://127.0.0.1:5000
using System.Text.Json;
using MLNet.KScc;

var app = WebApplication.CreateBuilder(args).Build();
var scorer = KSccScorer.Watch(
    app.Configuration["model"] ?? "segments.zip",
    error => Console.Error.WriteLine($"Still serving the previous model. {error.Message}")
);

// The body is one row, such as {"plan": "Family", "device": "TV"}. A record with the model's columns would do too.
app.MapPost("/segment", (JsonElement row) =>
{
    try
    {
        return Results.Ok(scorer.Score(row));
    }
    catch (ArgumentException error)
    {
        return Results.Problem(error.Message, statusCode: StatusCodes.Status400BadRequest);
    }
});
app.Run();
