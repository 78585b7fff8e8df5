namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// How a Parquet column's values are stored. All enums in this file have the numbers that the format's definition,
/// parquet.thrift, gives them.
/// </summary>
internal enum Physical
{
    Boolean,
    Int32,
    Int64,
    Int96,
    Float,
    Double,
    Bytes,
    FixedBytes,
}

/// <summary>How a page's values are laid out.</summary>
internal enum PageEncoding
{
    Plain = 0,
    PlainDictionary = 2,
    Runs = 3,
    Deltas = 5,
    DeltaLengths = 6,
    SharedStarts = 7,
    RunsOfDictionary = 8,
    SplitBytes = 9,
}

/// <summary>How a page is compressed.</summary>
internal enum PageCodec
{
    None,
    Snappy,
    Gzip,
    Lzo,
    Brotli,
    Lz4,
    Zstd,
    Lz4Raw,
}

/// <summary>What a column's values mean, as older writers state it (ConvertedType).</summary>
internal enum Converted
{
    Decimal = 5,
    Date,
    TimeMillis,
    TimeMicros,
    TimestampMillis,
    TimestampMicros,
    UInt8,
    UInt64 = 14,
    Interval = 21,
}

/// <summary>What a column's values mean, as newer writers state it (the field ids of LogicalType).</summary>
internal enum Logical
{
    Decimal = 5,
    Date,
    Time,
    Timestamp,
    Integer = 10,
    Uuid = 14,
    Float16,
}
