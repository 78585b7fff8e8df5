using MLNet.KScc.Tables;
using Parquet;
using Parquet.Schema;

namespace MLNet.KScc.Tests;

public class ParquetTests : Scratch
{
    private static readonly string[] Kinds =
    [
        "(i * 79 % 200 - 100)::tinyint",
        "(hash(i) % 4294967296)::uinteger",
        "hash(i)",
        "(hash(i)::hugeint - 9223372036854775808)::bigint",
        "case when i % 7 > 0 then i % 3 = 0 end",
        "date '1900-01-01' + (i * 30)::int",
        "timestamp '1960-01-01 00:00:01' + to_microseconds(i * 1234567891)",
        "time '10:00' + to_milliseconds(i * 500)",
        "((i - 500) / 100)::decimal(9, 2)",
        "((i - 500) * 1e6 + 0.5)::decimal(38, 1)",
        "case when i % 5 > 0 then i + 0.25::double end",
        "case when i % 11 > 0 then 'é' || md5(i::varchar) end",
        "'k' || i % 9",
        "md5(i::varchar)::uuid",
        "null::int",
    ];

    [Theory]
    [InlineData("V1", "snappy")]
    [InlineData("V1", "gzip")]
    [InlineData("V2", "zstd")]
    [InlineData("V2", "lz4_raw")]
    [InlineData("V2", "brotli")]
    [InlineData("V2", "uncompressed")]
    public void Every_type_has_the_cells_that_DuckDB_gives(string version, string codec)
    {
        string path = Written(5000, version, codec);
        using var file = TableFile.Open(path);
        var expected = DuckDb.Run($"select lower(coalesce(columns('c\\d+')::varchar, '')) from '{path}'");
        Assert.Equal(Kinds.Length, file.Schema.Count);
        Assert.All(file.Schema, column =>
            Assert.Equal(
                expected.Select(row => row[column.Index]),
                file.GetColumn<string>(column).Select(cell => cell.ToLowerInvariant())
            )
        );
        Assert.Equal(["Columns 'list', 'record' were not read: lists and records are not supported."], file.Notes);
    }

    [Fact]
    public void Booleans_in_runs_on_a_version_2_page_keep_their_values()
    {
        // Twelve rows, the ninth of them null: a run of three, and then eight packed values.
        byte[] levels = [16, 1, 2, 0, 6, 1],
            values = [4, 0, 0, 0, 6, 1, 3, 0b1000_0110];
        byte[] page =
        [
            0x15,
            6,
            0x15,
            28,
            0x15,
            28,
            0x5C,
            0x15,
            24,
            0x15,
            2,
            0x15,
            24,
            0x15,
            6,
            0x15,
            12,
            0x15,
            0,
            0,
            0,
            .. levels,
            .. values,
        ];
        byte[] schema = [0x29, 0x2C, 0x48, 1, (byte)'r', 0x15, 2, 0, 0x15, 0, 0x25, 2, 0x18, 1, (byte)'x', 0];
        byte[] groups =
        [
            0x29,
            0x1C,
            0x19,
            0x1C,
            0x3C,
            0x45,
            0,
            0x36,
            (byte)(2 * page.Length),
            0x26,
            8,
            0,
            0,
            0x26,
            24,
            0,
        ];
        byte[] footer = [.. schema, .. groups, 0];
        using var file = TableFile.Open(
            Write([.. "PAR1"u8, .. page, .. footer, (byte)footer.Length, 0, 0, 0, .. "PAR1"u8])
        );
        Assert.Equal(
            "T,T,T,F,T,T,F,F,,F,F,T",
            string.Join(',', file.GetColumn<string>("x").Select(cell => cell == "" ? "" : cell[..1]))
        );
    }

    [Fact]
    public async Task A_damaged_column_is_left_out_by_name()
    {
        DataField first = new DataField<int>("first"),
            second = new DataField<int>("second");
        using var stream = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(first, second), stream))
        {
            using var group = writer.CreateRowGroup();
            await group.WriteAsync<int>(first, new[] { 1, 2 }.AsMemory());
            await group.WriteAsync<int>(second, new[] { 3, 4 }.AsMemory());
        }

        byte[] bytes = stream.ToArray();
        bytes[6] = 0x1F;
        using var file = TableFile.Open(Write(bytes));
        Assert.Equal("second / 3 / 4", FormatTests.Cells(file));
        Assert.StartsWith("Column 'first' was not read: ", Assert.Single(file.Notes));
    }

    [Fact]
    public void Mutated_files_give_clean_errors_and_no_great_allocation()
    {
        byte[][] files =
        [
            File.ReadAllBytes(Written(40, "V1", "snappy")),
            File.ReadAllBytes(Written(40, "V2", "uncompressed")),
        ];
        ReadMutated(files, times: 1000, keptStart: 5, mostBytes: 16 << 20);
    }

    private string Written(int rows, string version, string codec)
    {
        string columns = string.Join(", ", Kinds.Select((kind, j) => $"{kind} c{j}")),
            path = PathOf("kinds.parquet");
        DuckDb.Run(
            $"copy (select [i] list, {{a: i, b: 'x'}} record, {columns} from range({rows}) t(i)) to '{path}' "
                + $"(parquet_version {version}, compression {codec}, row_group_size 2048)"
        );
        return path;
    }
}
