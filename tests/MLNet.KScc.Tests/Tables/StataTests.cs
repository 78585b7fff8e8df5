using System.Text;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

public class StataTests : Scratch
{
    public static TheoryData<int, bool> Layouts
    {
        get
        {
            TheoryData<int, bool> layouts = [];
            foreach (int release in (int[])[113, 114, 115, 117, 118, 119])
            {
                layouts.Add(release, false);
                layouts.Add(release, true);
            }

            return layouts;
        }
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Every_release_reads_in_its_own_words(int release, bool bigEndian)
    {
        string path = Write(new Dta(release, bigEndian).Bytes);
        using var file = TableFile.Open(path);
        Assert.Equal(
            "Café or tea?~zip~day~share~wt~town~story / Café~00501~1960-01-02~0.1~1.5~Liège~Once upon"
                + " / Thé~32740~1959-12-31~-2~0.5~Ely~Once upon / ~~~~~~ / ~~~~~~",
            FormatTests.Cells(file)
        );
        Assert.Equal("Café or tea?", file.FindColumn("drink"));
        Assert.Equal(release < 118, file.Notes.Any(note => note.Contains("windows-1252")));

        var declared = Declared.In(path);
        Assert.Equal(["Nominal", "Unstated"], declared[..2].Select(column => column.Level));
        Assert.Equal([(-5, "Café"), (100, "Thé")], declared[0].ValueLabels);
        Assert.Equal(4, Array.FindIndex(declared, column => column.IsWeight));
    }

    [Theory]
    [InlineData("%tc", 90_000, "1960-01-01 00:01:30")]
    [InlineData("%-tdD_m_Y", 366, "1961-01-01")]
    [InlineData("%d", -1, "1959-12-31")]
    [InlineData("%tw", -1, "1959-12-24")]
    [InlineData("%tm", 13, "1961-02-01")]
    [InlineData("%tq", -1, "1959-10-01")]
    [InlineData("%th", 3, "1961-07-01")]
    [InlineData("%ty", 2024, "2024")]
    [InlineData("%td", 2_000_000_000, "2000000000")]
    public void A_date_reads_by_its_format(string format, int value, string cell)
    {
        using var file = TableFile.Open(Write(new Dta(118, false, dayFormat: format, day: value).Bytes));
        Assert.Equal(cell, file.GetColumn<string>("day").First());
    }

    [Theory]
    [InlineData(114, "utf-8", null)]
    [InlineData(118, "latin1", null)]
    [InlineData(114, "macintosh", "macintosh")]
    public void The_bytes_or_the_user_decide_the_encoding(int release, string written, string asked)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var file = TableFile.Open(Write(new Dta(release, false, written).Bytes), new() { Encoding = asked });
        Assert.Equal("Liège", file.GetColumn<string>("town").First());
    }

    [Fact]
    public void Release_119_may_have_the_long_text_keys_of_118_as_haven_writes_it()
    {
        byte[] bytes = new Dta(119, false).Bytes,
            key = [7, 0, 0, 1, 0, 0, 0, 0];
        int changed = 0;
        for (int at; (at = bytes.AsSpan().IndexOf(key)) >= 0; changed++)
            (bytes[at + 2], bytes[at + 3]) = (1, 0);
        using var file = TableFile.Open(Write(bytes));
        Assert.Equal(2, changed);
        Assert.Equal(["Once upon", "Once upon", "", ""], file.GetColumn<string>("story"));
    }

    [Fact]
    public void A_long_text_of_binary_data_is_blank_and_does_not_sway_the_encoding()
    {
        byte[] bytes = new Dta(118, false).Bytes;
        byte[] picture = [0x89, 0x50, 0, 0xFF];
        picture.CopyTo(bytes, bytes.AsSpan().IndexOf("Once"u8));
        using var file = TableFile.Open(Write(bytes));
        Assert.Equal(["", "", "", ""], file.GetColumn<string>("story"));
        Assert.Empty(file.Notes);
    }

    [Theory]
    [InlineData(114)]
    [InlineData(118)]
    public void A_file_that_is_cut_short_is_refused(int release)
    {
        byte[] bytes = new Dta(release, false).Bytes;
        foreach (int length in (int[])[20, 200, bytes.Length - 300, bytes.Length - 20])
            Kscc("fit", Write(bytes[..length])).AssertFails(1, "The Stata file is damaged: it is cut short");
    }

    [Fact]
    public void Mutated_files_give_clean_errors_and_no_great_allocation()
    {
        byte[][] files = [new Dta(113, true).Bytes, new Dta(117, false).Bytes, new Dta(119, true).Bytes];
        Assert.InRange(ReadMutated(files, times: 1500, keptStart: 4, mostBytes: 8 << 20), 100, 1400);
    }

    /// <summary>
    /// A file with a variable of each type. Its last two rows have the first and the last missing value.
    /// </summary>
    private sealed class Dta
    {
        private readonly List<byte> _bytes = [];
        private readonly int _release;
        private readonly bool _bigEndian;
        private readonly Encoding _encoding;

        public Dta(int release, bool bigEndian, string encoding = null, string dayFormat = "%td", int day = 1)
        {
            (_release, _bigEndian) = (release, bigEndian);
            _encoding = Encoding.GetEncoding(encoding ?? (release < 118 ? "latin1" : "utf-8"));
            Header();
            Variables(dayFormat);
            Tag("<characteristics><ch>");
            Whole(1, IsTagged ? 0 : 1);
            Whole((2 * NameBytes) + 3, 4);
            Texts(NameBytes, "_dta", "_svy_wvar");
            Texts(3, "wt");
            Whole(0, IsTagged ? 0 : 5);
            Tag("</ch></characteristics><data>");
            Row(-5, 501, day, 0.1f, 1.5, "Liège");
            Row(100, 32_740, -1, -2, 0.5, "Ely\0x");
            Row(101, 32_741, 2_147_483_621, MathF.ScaleB(1, 127), Math.ScaleB(1, 1023), "");
            const float Z = 1 + (26f / 4096);
            Row(127, 32_767, int.MaxValue, MathF.ScaleB(Z, 127), Math.ScaleB(Z, 1023), "");
            Tag("</data><strls>GSO");
            if (IsTagged)
            {
                Whole(7, 4);
                Whole(1, release == 117 ? 4 : 8);
                Whole(130, 1);
                Whole(10, 4);
                Texts(10, "Once upon");
            }

            Tag("</strls><value_labels><lbl>");
            Whole(8 + 24 + 24, 4);
            Texts(NameBytes + 3, "drinks");
            Array.ForEach([3, 24, 0, 8, 16, 100, -5, int.MaxValue], value => Whole(value, 4));
            Texts(8, "Thé", "Café", "Refused");
            Tag("</lbl></value_labels></stata_dta>");
        }

        public byte[] Bytes => [.. _bytes];

        private bool IsTagged => _release >= 117;

        private int NameBytes => _release < 118 ? 33 : 129;

        private void Header()
        {
            Tag($"<stata_dta><header><release>{_release}</release><byteorder>{(_bigEndian ? "MSF" : "LSF")}");
            _bytes.AddRange(IsTagged ? [] : [(byte)_release, (byte)(_bigEndian ? 1 : 2), 1, 0]);
            Tag("</byteorder><K>");
            Whole(7, _release < 119 ? 2 : 4);
            Tag("</K><N>");
            Whole(4, _release < 118 ? 4 : 8);
            Tag("</N><label>");
            Texts(!IsTagged ? 81 : _release < 118 ? 1 : 2, "");
            Tag("</label><timestamp>");
            Texts(IsTagged ? 1 : 18, "");
            Tag($"</timestamp></header><map>{new string('\0', 112)}</map>");
        }

        private void Variables(string dayFormat)
        {
            Tag("<variable_types>");
            int[] types = IsTagged ? [65530, 65529, 65528, 65527, 65526, 6, 32768] : [251, 252, 253, 254, 255, 6, 9];
            Array.ForEach(types, type => Whole(type, IsTagged ? 2 : 1));
            Tag("</variable_types><varnames>");
            Texts(NameBytes, "drink", "zip", "day", "share", "wt", "town", "story");
            Tag("</varnames><sortlist>");
            Texts(8 * (_release < 119 ? 2 : 4), "");
            Tag("</sortlist><formats>");
            Texts(_release == 113 ? 12 : _release < 118 ? 49 : 57, "%8.0g", "%05.0f", dayFormat, "", "", "%6s", "%9s");
            Tag("</formats><value_label_names>");
            Texts(NameBytes, "drinks", "undefined", "", "", "", "", "");
            Tag("</value_label_names><variable_labels>");
            Texts(_release < 118 ? 81 : 321, "Café or tea?", "", "", "", "", "", "");
            Tag("</variable_labels>");
        }

        private void Row(int drink, int zip, int day, float share, double weight, string town)
        {
            Whole(drink, 1);
            Whole(zip, 2);
            Whole(day, 4);
            Whole(BitConverter.SingleToInt32Bits(share), 4);
            Whole(BitConverter.DoubleToInt64Bits(weight), 8);
            Texts(6, town);
            int variableBytes = _release == 117 ? 4 : _release - 116;
            if (IsTagged)
            {
                Whole(town == "" ? 0 : 7, variableBytes);
                Whole(town == "" ? 0 : 1, 8 - variableBytes);
            }
            else
                Texts(9, town == "" ? "" : "Once upon");
        }

        private void Tag(string tags) => _bytes.AddRange(IsTagged ? Encoding.ASCII.GetBytes(tags) : []);

        private void Texts(int width, params string[] texts) =>
            _bytes.AddRange(texts.SelectMany(text => _encoding.GetBytes(text).Concat(new byte[width]).Take(width)));

        private void Whole(long value, int size) =>
            _bytes.AddRange(
                Enumerable.Range(0, size).Select(i => (byte)(value >> (8 * (_bigEndian ? size - 1 - i : i))))
            );
    }
}
