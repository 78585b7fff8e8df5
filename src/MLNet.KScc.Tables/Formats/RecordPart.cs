namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// A run of consecutive records of a text file, for one thread to read. Its line numbers start again from 1.
/// </summary>
/// <param name="Open">Opens the part's records after skipping the given number of bytes, which must end a line.</param>
/// <param name="OpenUtf8">Opens the part's bytes. It is null unless they are UTF-8 and contain no header.</param>
/// <param name="Separator">The byte between cells.</param>
internal sealed record RecordPart(Func<int, Records> Open, Func<Stream>? OpenUtf8, byte Separator);
