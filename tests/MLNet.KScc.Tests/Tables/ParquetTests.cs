using System.Diagnostics;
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
        "((i - 500) / 10 + 0.01)::decimal(9, 2)",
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
        Assert.StartsWith("Columns 'list', 'record' were not read: records, and lists", Assert.Single(file.Notes));
    }

    [Fact]
    public void A_decimal_is_spelled_the_same_at_any_width()
    {
        string columns = string.Join(", ", ((int[])[4, 12, 30]).Select(digits => $"x::decimal({digits}, 2) d{digits}"));
        DuckDb.Run($"copy (select {columns} from unnest([1.5, 20, -0.05, 0]) t(x)) to '{PathOf("d.parquet")}'");
        using var file = TableFile.Open(PathOf("d.parquet"));
        Assert.All(file.Schema, column => Assert.Equal(["1.5", "20", "-0.05", "0"], file.GetColumn<string>(column)));
    }

    [Theory]
    [InlineData("V1")]
    [InlineData("V2")]
    public void A_list_of_strings_is_several_answers_as_in_JSON(string version)
    {
        const string Query =
            "select [null, [], ['tea;milk'], ['ale', 'tea;milk'], ['rum', 'ale']][1 + i % 5] drinks, i % 2 odd "
            + "from range(5000) t(i)";
        var (parquet, json) = (PathOf("l.parquet"), PathOf("l.jsonl"));
        DuckDb.Run($"copy ({Query}) to '{parquet}' (parquet_version {version}, row_group_size 2048)");
        DuckDb.Run($"copy ({Query}) to '{json}' (format json)");
        using TableFile file = TableFile.Open(parquet),
            same = TableFile.Open(json);
        Assert.Equal(["", "", "tea;milk", "ale|tea;milk", "rum|ale"], file.GetColumn<string>("drinks").Take(5));
        Assert.Equal(FormatTests.Cells(same), FormatTests.Cells(file));
        Assert.Equal("drinks: multi", Roles(parquet)[0]);
    }

    [Fact]
    public void Too_many_rows_are_refused_by_the_footer_alone()
    {
        // One column, and one row group with no chunks that claims 2^32 rows.
        byte[] schema = [0x29, 0x2C, 0x48, 1, (byte)'r', 0x15, 2, 0, 0x15, 0, 0x25, 2, 0x18, 1, (byte)'x', 0];
        byte[] footer = [.. schema, 0x29, 0x1C, 0x19, 0x0C, 0x26, 0x80, 0x80, 0x80, 0x80, 0x20, 0, 0];
        Kscc("fit", Write([.. "PAR1"u8, 0, .. footer, (byte)footer.Length, 0, 0, 0, .. "PAR1"u8]))
            .AssertFails(1, "The file has 4294967296 rows; the limit is 2000000000.");
    }

    [Fact]
    public void A_page_that_does_not_fit_in_memory_is_no_damage()
    {
        string path = PathOf("large.parquet");
        DuckDb.Run($"copy (select repeat('x', 90000000) big, 1 small) to '{path}' (compression zstd)");
        using var process = Process.Start(
            new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "kscc.dll"), "inspect", path])
            {
                RedirectStandardError = true,
                Environment = { ["DOTNET_GCHeapHardLimit"] = "0x4000000" },
            }
        );
        Assert.Contains("not enough memory for the pages of column 'big'", process.StandardError.ReadToEnd());
        process.WaitForExit();
        Assert.Equal(1, process.ExitCode);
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
        string lists = PathOf("lists.parquet");
        DuckDb.Run(
            $"copy (select [null, ['a', null], ['b', 'a']][1 + i % 3] l, i from range(40) t(i)) to '{lists}' "
                + "(compression uncompressed)"
        );
        byte[][] files =
        [
            File.ReadAllBytes(lists),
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
