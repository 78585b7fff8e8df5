namespace MLNet.KScc.Tables.Formats;

/// <summary>Some consecutive records of a text file, with their lines counted from 1.</summary>
/// <param name="Open">Its records after so many of its bytes, which must be whole lines.</param>
/// <param name="OpenUtf8">Its bytes, if they are UTF-8 and have no header in them.</param>
/// <param name="Separator">The byte between cells.</param>
internal sealed record RecordPart(Func<int, Records> Open, Func<Stream>? OpenUtf8, byte Separator);
