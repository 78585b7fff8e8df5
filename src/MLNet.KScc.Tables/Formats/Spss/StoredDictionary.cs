using System.Text;

namespace MLNet.KScc.Tables.Formats;

/// <summary>One extension record of an SPSS file.</summary>
/// <param name="Kind">Its subtype.</param>
/// <param name="ItemSize">The bytes in each of its items: 1 for a text, 4 for integers and 8 for numbers.</param>
/// <param name="Data">Its items.</param>
internal sealed record SavExtension(int Kind, int ItemSize, byte[] Data);

/// <summary>
/// An SPSS file's dictionary as it is stored. A writer that copies these bytes keeps all that the file says about its
/// variables, including what we do not read.
/// </summary>
/// <param name="Header">The file's header.</param>
/// <param name="Records">The bytes of each record but the extensions, by the record's type.</param>
/// <param name="Extensions">The extension records.</param>
/// <param name="IsText">For each 8-byte unit of a case, whether it holds text and not a number.</param>
/// <param name="Names">The long and the short names of all variables, and of the parts of long texts.</param>
/// <param name="Encoding">The encoding of the file's texts.</param>
/// <param name="BigEndian">Whether a number starts with its highest byte.</param>
internal sealed record StoredDictionary(
    byte[] Header,
    ILookup<int, byte[]> Records,
    SavExtension[] Extensions,
    bool[] IsText,
    string[] Names,
    Encoding Encoding,
    bool BigEndian
)
{
    /// <summary>How many integers the display record has for each variable, or 0 if the file has no such record.</summary>
    public required int DisplayIntegers { get; init; }
}
