using System.Text;

namespace MLNet.KScc.Tests;

/// <summary>Writes an uncompressed SPSS file of numeric variables, by default called V1, V2 and so on.</summary>
internal sealed class NumericSav(params NumericSav.Variable[] variables)
{
    public const int Nominal = 1,
        Ordinal = 2,
        Scale = 3;

    /// <summary>The number of the weight's variable from 1, or 0 for none.</summary>
    public int Weight { get; init; }

    /// <summary>The lines of multiple-response sets, each with the kind of extension record that holds it.</summary>
    public (int Kind, string Line)[] Sets { get; init; } = [];

    public byte[] Bytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        void Ints(params int[] values) => Array.ForEach(values, writer.Write);
        void Text(string text, int width) => writer.Write(Encoding.ASCII.GetBytes(text.PadRight(width)));

        Text("$FL2", 64);
        Ints(2, variables.Length, 0, Weight, variables[0].Values.Length);
        writer.Write(100.0);
        Text("", 84);
        foreach (var (j, variable) in variables.Index())
        {
            Ints(2, 0, variable.Label is null ? 0 : 1, variable.Missing.Length, 0x050800, 0);
            Text(variable.Name ?? $"V{j + 1}", 8);
            if (variable.Label is { } label)
            {
                Ints(label.Length);
                Text(label, (label.Length + 3) & ~3);
            }

            Array.ForEach(variable.Missing, writer.Write);
        }

        foreach (var sharing in variables.Index().GroupBy(pair => pair.Item.Labels, pair => pair.Index + 1))
        {
            string[] labels = sharing.Key.Split(',', StringSplitOptions.RemoveEmptyEntries);
            Ints(3, labels.Length);
            foreach (string[] label in labels.Select(label => label.Split('=')))
            {
                writer.Write(double.Parse(label[0], null));
                writer.Write((byte)label[1].Length);
                Text(label[1], label[1].Length | 7);
            }

            Ints([4, sharing.Count(), .. sharing]);
        }

        Ints([7, 11, 4, 2 * variables.Length, .. variables.SelectMany(variable => (int[])[variable.Level, 0])]);
        foreach (var (kind, line) in Sets.Append((20, "UTF-8")))
        {
            Ints(7, kind, 1, Encoding.UTF8.GetByteCount(line));
            writer.Write(Encoding.UTF8.GetBytes(line));
        }

        Ints(999, 0);
        for (int i = 0; i < variables[0].Values.Length; i++)
            Array.ForEach(variables, variable => writer.Write(variable.Values[i]));
        return bytes.ToArray();
    }

    /// <summary>Labels are written as <c>1=Yes,2=No</c>. Variables with the same ones share a record.</summary>
    public sealed record Variable(int Level, string Labels, params double[] Values)
    {
        public string Name { get; init; }

        public string Label { get; init; }

        public double[] Missing { get; init; } = [];
    }
}
