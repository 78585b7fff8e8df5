using MLNet.KScc.Featurizing;
using MLNet.KScc.Tables.Headers;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>Collects the variable names and codes of a training file, for the model to save.</summary>
internal static class SourceVariables
{
    /// <summary>The variables behind some columns. A column that is stored just as it is read has none.</summary>
    /// <param name="file">The table.</param>
    /// <param name="columns">The columns that a model reads.</param>
    /// <param name="graded">The columns that are cut into grades by the codes behind their labels.</param>
    public static SourceVariable[] Of(TableSource file, IEnumerable<string> columns, HashSet<string> graded)
    {
        // A model of folded rows must find the columns that the folding reads.
        var headings = file.Unfolded?.All ?? file.Headings;
        HashSet<string?> needed = [.. file.Unfolded?.Read ?? columns];
        return
        [
            .. from heading in headings
            where needed.Contains(heading.Name)
            let variable = Of(heading, headings)
            where variable.Name != variable.Column || variable.Codes is not []
            select variable with
            {
                CodesAreAmounts = graded.Contains(heading.Name),
            },
        ];
    }

    /// <summary>The variable behind one of a file's columns.</summary>
    public static SourceVariable Of(Heading heading, Heading[] all)
    {
        static string NameOf(Heading one) => one.Code is [_, ..] code ? code : one.Name;
        if (heading.Declared is not { IsList: true, Set: { } set })
            return new(heading.Name, NameOf(heading), heading.Declared.Codes());
        var parts = Array.FindAll(all, other => other != heading && ReferenceEquals(other.Declared.Set, set));
        var codes = parts.SelectMany(part => part.Declared.Codes()).DistinctBy(one => one.Code);
        return new(heading.Name, NameOf(parts[0]), [.. codes]) { Parts = Array.ConvertAll(parts, NameOf) };
    }
}
