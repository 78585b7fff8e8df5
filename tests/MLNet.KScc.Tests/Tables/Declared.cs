using System.Collections;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

/// <summary>
/// What a file's format declares of one column. The library keeps that internal, so it is reflected on.
/// </summary>
internal sealed class Declared(object declaration)
{
    public string Level => $"{Get("Level")}";

    public IReadOnlyList<(double Code, string Text)> ValueLabels =>
        (IReadOnlyList<(double, string)>)Get("ValueLabels");

    public bool IsWeight => (bool)Get("IsWeight");

    public object Set => Get("Set");

    public static Declared[] In(string path)
    {
        object source = typeof(TableFile)
            .Assembly.GetType("MLNet.KScc.Tables.Formats.FileFormat")
            .GetMethod("Detect")
            .Invoke(null, [path, new TableOptions(), new List<KSccNotice>()]);
        var all = (IEnumerable)source.GetType().GetProperty("Declarations").GetValue(source);
        return [.. all.Cast<object>().Select(one => new Declared(one))];
    }

    private object Get(string property) => declaration.GetType().GetProperty(property).GetValue(declaration);
}
