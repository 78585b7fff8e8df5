using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

public class SpssWritingTests : Scratch
{
    private const string SameInHaven = """
        files <- commandArgs(TRUE)
        x <- haven::read_sav(files[1], user_na = TRUE)
        y <- haven::read_sav(files[2], user_na = TRUE)
        stopifnot(identical(names(x), names(y)[seq_along(x)]), mapply(identical, x, y[seq_along(x)]))
        cat(names(attr(y$cluster, "labels")), table(y$cluster), sep = "|")
        """;

    private string Output => PathOf("out.sav");

    private string Model => PathOf("m.zip");

    [PeerTheory]
    [InlineData("UTF-8", "/UNCOMPRESSED")]
    [InlineData("UTF-8", "/ZCOMPRESSED")]
    [InlineData("windows-1252", "/COMPRESSED")]
    public void Haven_and_PSPP_read_every_variable_as_it_was(string encoding, string compression)
    {
        string input = PathOf("in.sav");
        var rows = Enumerable
            .Range(0, 60)
            .Select(i =>
                $"{1 + (i % 2)},{(i % 7 == 0 ? 98 : i % 2 * 4)},{i % 2},{1 - (i % 2)},{1 + (i % 28)}-03-2024,"
                + $"{(i % 2 == 0 ? "crème" : "thé")},{i}.25,{1 + (i % 3)},{string.Concat(Enumerable.Repeat("déjà vu ", i))}."
            );
        Peers.Commands(
            $"""
            SET LOCALE='{encoding}'.
            DATA LIST LIST(',') NOTABLE /goût (F1) rating (F2) own_kettle own_pot (F1) day (EDATE10) drink (A12)
              price (DOLLAR8.2) wt (F4.2) a_long_story (A700).
            BEGIN DATA
            {string.Join('\n', rows)}
            END DATA.
            VARIABLE LABELS goût 'Sucré ou salé?' /own_kettle 'Kettle' /own_pot 'Pot' /a_long_story 'Récit'.
            VALUE LABELS goût 1 'Sucré' 2 'Salé' /rating 98 'Refusé' /drink 'thé' 'Du thé'.
            MISSING VALUES rating (97 THRU HI, -1) /drink ('none').
            VARIABLE LEVEL rating (ORDINAL) /goût (NOMINAL).
            VARIABLE ROLE /TARGET price.
            VARIABLE ATTRIBUTE VARIABLES=rating ATTRIBUTE=origin('panel').
            MRSETS /MDGROUP NAME=$own LABEL='Possédé' VARIABLES=own_kettle own_pot VALUE=1.
            ADD DOCUMENT 'An invented study.'.
            FILE LABEL 'Thés'.
            WEIGHT BY wt.
            SAVE OUTFILE='{input}' {compression}.
            """,
            PathOf("make.sps")
        );
        string[] fit = ["fit", input, "--columns", "goût..own_pot,drink", "--k", "2", "--names", "Sucrés,Salés"];
        _ = Kscc([.. fit, "--details", "--out", Output]).Text;
        Assert.Equal("Sucrés|Salés|30|30", Peers.R(SameInHaven, input, Output));

        string InPspp(string path) =>
            Peers.Commands(
                $"""
                GET FILE='{path}' /KEEP=goût TO a_long_story.
                DISPLAY DICTIONARY.
                DISPLAY @ATTRIBUTES.
                DISPLAY DOCUMENTS.
                DISPLAY FILE LABEL.
                MRSETS /DISPLAY NAME=ALL.
                SHOW WEIGHT.
                LIST.
                """,
                PathOf("read.sps")
            );
        string before = InPspp(input);
        Assert.All((string[])["Possédé", "97 THRU", "A700", "panel", "invented"], text =>
            Assert.Contains(text, before)
        );
        Assert.Equal(before, InPspp(Output));
    }

    [PeerTheory, InlineData(';', ','), InlineData(',', '.')]
    public void Other_input_gets_valid_names_and_its_headers_as_labels(char separator, char mark)
    {
        string question = "Why " + new string('é', 300) + " [last]";
        string[] header = ["1st choice?", "with", "Größe (m)", "code", "Cluster", "1st choice!", question, "story"];
        var rows = Enumerable
            .Range(0, 40)
            .Select(i =>
                (string[])
                    [
                        i % 2 == 0 ? "thé" : "=1",
                        $"{i % 2}",
                        i == 3 ? "NA" : $"-1{mark}{i}5",
                        $"00{i}",
                        "x",
                        "",
                        $"a{i % 2}",
                        new('ü', 9 * i),
                    ]
            );
        string input = Write(string.Join('\n', rows.Prepend(header).Select(row => string.Join(separator, row))));
        _ = Kscc(
            "fit",
            input,
            "--columns",
            "1st choice?,with,Why*",
            "--k",
            "2",
            "--out",
            Output,
            "--model",
            Model
        ).Text;
        string read = Peers.R(
            """
            x <- haven::read_sav(commandArgs(TRUE)[1])
            cat(names(x)[-7], attr(x[[1]], "label"), x[[1]][1:2], x[[3]][1:4], x$code[2], nchar(x$story[c(1, 15, 29, 40)]), sep = "|")
            """,
            Output
        );
        Assert.Equal(
            "v1st_choice|vwith|Größe_m|code|Cluster|v1st_choice_2|story|cluster_2|silhouette|1st choice?|thé|=1|-1.05|-1.15|-1.25|NA|001|0|126|252|351",
            read
        );
        Assert.Contains(new string('ü', 351), Peers.Commands($"GET FILE='{Output}'.\nLIST story.", PathOf("read.sps")));
        Assert.Equal(Clusters(input), Clusters(Output));
    }

    [PeerTheory, InlineData(12), InlineData(15)]
    public void A_Stata_file_keeps_its_names_and_codes_and_its_model_reads_a_reworded_one(int version)
    {
        string Stata(string name, string year, string often) =>
            Peers.R(
                $"""
                i <- 0:199
                rating <- function(shift, label) haven::labelled(1 + (i + shift) %% 3, c(Never = 1, Rarely = 2, {often} = 3), label)
                age <- haven::labelled(ifelse(i %% 50 == 0, 999, 20 + i %% 3 * 20 + i %% 17), c(Refused = 999), "Age")
                path <- commandArgs(TRUE)[1]
                haven::write_dta(data.frame(q1 = rating(0, "Walks in {year}"), q2 = rating(1, "Swims"), age), path, version = {version})
                cat(path)
                """,
                PathOf(name)
            );
        string first = Stata("first.dta", "2025", "Often");
        _ = Kscc("fit", first, "--k", "3", "--quick", "--model", Model, "--out", Output).Text;
        Assert.Equal(Clusters(first), Clusters(Stata("later.dta", "2026", "Frequently")));
        Assert.Equal(
            "Walks in 2025|1|2|3|Never|Rarely|Often|999|41|Refused",
            Peers.R(
                """
                x <- haven::read_sav(commandArgs(TRUE)[1])
                labels <- function(v) names(attr(v, "labels"))
                cat(attr(x$q1, "label"), as.numeric(x$q1[1:3]), labels(x$q1), as.numeric(x$age[1:2]), labels(x$age), sep = "|")
                """,
                Output
            )
        );
    }

    [Theory, InlineData(0, false), InlineData(1, true), InlineData(2, false)]
    public void Any_byte_order_and_compression_is_copied(int compression, bool bigEndian)
    {
        string input = Write(new SpssTests.Sav(compression, bigEndian).Bytes);
        _ = Kscc("fit", input, "--columns", "drink", "--k", "2", "--quick", "--details", "--out", Output).Text;
        using TableFile before = TableFile.Open(input),
            after = TableFile.Open(Output);
        Assert.All(before.Schema, column =>
            Assert.Equal(before.GetColumn<string>(column.Name), after.GetColumn<string>(column.Name))
        );
        Assert.DoesNotContain("", after.GetColumn<string>("Segment"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--auto --weight wt --names Ann,Bo,Cy")]
    [InlineData("--auto --min-answers 1 --where wave=1 --relative")]
    [InlineData("--sample 200 --criterion bic")]
    [InlineData("--by spend")]
    public void The_file_has_what_the_CSV_file_has_and_scores_alike(string flags)
    {
        string input = Write(new Wave().Sav, "in.sav");
        string[] fit =
        [
            "fit",
            input,
            "--k",
            "3",
            "--details",
            "--model",
            Model,
            .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ];
        var titles = Kscc([.. fit, "--out", Output, "--json"])
            .Json["clusters"]
            .AsArray()
            .Select(one => (string)one["title"])
            .ToArray();
        _ = Kscc([.. fit, "--out", PathOf("out.csv")]).Text;
        using TableFile sav = TableFile.Open(Output),
            csv = TableFile.Open(PathOf("out.csv"));
        foreach (string name in csv.Schema.Select(column => column.Name).Where(name => name != "name"))
        {
            string Expected(string cell) =>
                name is "cluster" or "runner_up" && cell != "" ? titles[int.Parse(cell, null) - 1] : Plain(cell);
            Assert.Equal(
                csv.GetColumn<string>(name).Select(Expected),
                sav.GetColumn<string>(sav.FindColumn(name)).Select(Plain)
            );
        }

        Assert.Equal(Clusters(input), Clusters(Output));
        static string Plain(string cell) => CellText.TryParse(cell, out double number) ? CellText.Of(number) : cell;
    }

    [Fact]
    public void Auto_leaves_out_the_variables_that_it_added()
    {
        string[] Used(string path, params string[] more) =>
            [
                .. Kscc(["fit", path, "--auto", "--json", .. more])
                    .Json["columns"]
                    .AsArray()
                    .Where(column => (string)column["role"] != "ignored")
                    .Select(column => (string)column["name"]),
            ];
        Assert.Equal(Used(Write(new Wave().Sav), "--details", "--out", Output), Used(Output));
    }

    [Fact]
    public void A_text_that_is_too_long_is_an_error_and_the_old_file_stays()
    {
        string input = Write("a,note", 10, i => [i % 2, new string('é', 2000 * i)]);
        Write("old", "out.sav");
        Kscc("fit", input, "--columns", "a", "--out", Output).AssertFails(1, "'note' has a text of 36000 bytes");
        Assert.Equal("old", File.ReadAllText(Output));
        Assert.Equal(["data.csv", "out.sav"], Files);
    }

    [Fact]
    public void The_library_writes_the_tools_bytes()
    {
        _ = Kscc("fit", Customers, "--k", "4", "--out", Output).Text;
        using var file = TableFile.Open(Customers);
        Segmentation
            .Fit(file, new() { Search = { MinClusters = 4, MaxClusters = 4 } })
            .WriteRows(PathOf("library.sav"));
        Assert.Equal(File.ReadAllBytes(Output), File.ReadAllBytes(PathOf("library.sav")));
    }

    private string Clusters(string path) => Kscc("predict", Model, path, "--json").Json["clusters"].ToJsonString();
}
