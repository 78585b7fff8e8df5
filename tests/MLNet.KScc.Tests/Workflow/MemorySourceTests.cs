using System.Data;
using System.Dynamic;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>How rows in memory become cells.</summary>
public class MemorySourceTests : Scratch
{
    private enum Market
    {
        NA,
        EU,
    }

    public static TheoryData<object, string> Values =>
        new()
        {
            { 12.50m, "12.5" },
            { 1200m, "1200" },
            { 0.1f, "0.1" },
            { -0.0, "0" },
            { double.NaN, "" },
            { DBNull.Value, "" },
            { ulong.MaxValue, "18446744073709551615" },
            { 'M', "M" },
            { true, "True" },
            { Plan.Family, "Family" },
            { new DateTime(2024, 3, 1), "2024-03-01" },
            { new DateTime(2024, 3, 1, 8, 30, 0), "2024-03-01 08:30:00" },
            { new DateTimeOffset(2024, 3, 1, 8, 30, 0, TimeSpan.FromHours(2)), "2024-03-01 06:30:00" },
            { new DateOnly(2024, 3, 1), "2024-03-01" },
            { new TimeOnly(8, 30), "08:30:00" },
            { TimeSpan.FromMinutes(90), "01:30:00" },
            { Guid.Empty, "00000000-0000-0000-0000-000000000000" },
            { new[] { "tea", null, "ale" }, "tea;ale" },
            {
                new List<string> { "tea; green", "ale" },
                "tea; green|ale"
            },
            {
                new HashSet<Plan> { Plan.Basic, Plan.Student },
                "Basic;Student"
            },
            { Array.Empty<int>(), "" },
            { JsonDocument.Parse("[1, \"a\", null]").RootElement, "1;a" },
            { JsonValue.Create(2.5), "2.5" },
            { new Newtonsoft.Json.Linq.JValue(2.5), "2.5" },
            { Newtonsoft.Json.Linq.JArray.Parse("[\"a\", null, \"b\"]"), "a;b" },
        };

    [Theory, MemberData(nameof(Values), DisableDiscoveryEnumeration = true)]
    public void A_value_has_one_text_under_any_culture(object value, string text)
    {
        var culture = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo("de-DE");
            Assert.Equal([text], TableFile.FromObjects([new { Cell = value }]).GetColumn<string>("Cell"));
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    [Fact]
    public void Columns_follow_the_declared_type_and_the_attributes_of_ML_NET()
    {
        Member[] rows = [new Member(), new Proxy()];
        var table = TableFile.FromObjects(rows);
        Assert.Equal(["Id", "Kind", "Member since", "Field"], table.Schema.Select(column => column.Name));
        Assert.Equal(["member", "proxy"], table.GetColumn<string>("Kind"));
        Assert.Equal(4, TableFile.FromObjects(new List<Member>()).Schema.Count);
    }

    [Fact]
    public void Dictionaries_of_any_kind_are_blank_where_they_lack_a_name()
    {
        dynamic expando = new ExpandoObject();
        expando.b = 2;
        object[] rows =
        [
            new Dictionary<string, string> { ["a"] = "1" },
            expando,
            new JsonObject { ["a"] = 3, ["b"] = null },
            JsonDocument.Parse("""{"b": "4"}""").RootElement,
            new { a = 5 },
        ];
        var table = TableFile.FromObjects(rows);
        Assert.Equal(["1", "", "3", "", "5"], table.GetColumn<string>("a"));
        Assert.Equal(["", "2", "", "4", ""], table.GetColumn<string>("b"));
    }

    [Fact]
    public void A_data_view_gives_keys_slots_and_lists_as_text()
    {
        var ml = new MLContext();
        var data = ml.Data.LoadFromEnumerable([
            new Vectors
            {
                Name = "x",
                Pair = [1, float.NaN],
                Items = ["a", "b"],
            },
        ]);
        var table = TableFile.FromDataView(ml.Transforms.Conversion.MapValueToKey("Name").Fit(data).Transform(data));
        Assert.Equal(
            ["Items=a;b", "Name=x", "Pair.0=1", "Pair.1=", "Wait=00:00:00"],
            table.Schema.Select(column => $"{column.Name}={table.GetColumn<string>(column).Single()}").Order()
        );
    }

    [Fact]
    public void An_enum_member_is_never_taken_for_a_blank()
    {
        var rows = Customer
            .Many()
            .Select(row => new { row.Plan, Market = row.Plan == Plan.Basic ? Market.NA : Market.EU });
        var market = Segmentation.Fit(rows).Pipeline.Featurizer.Columns[1];
        Assert.Equal(["EU", "NA"], market.Categories);
    }

    [Theory]
    [InlineData("Arts, crafts", "Books")]
    [InlineData("a;b", "x")]
    [InlineData("sad :(", "happy :)")]
    public void The_items_of_a_list_stay_whole(string first, string second)
    {
        string[] Items(int i) => i % 10 == 0 ? [first, second] : [i % 3 == 0 ? second : first];
        var rows = Customer
            .Many()
            .Select(
                (row, i) =>
                    new
                    {
                        row.Plan,
                        row.Rating,
                        Likes = Items(i),
                    }
            )
            .ToList();
        var model = Segmentation.Fit(rows).Pipeline;
        Assert.Equal(((string[])[first, second]).Order(), model.Featurizer.Columns[2].Categories.Order());
        Assert.Equal(2, TableFile.FromObjects(rows).Inspect().Columns[2].Values.Count);

        // An unseen item that starts with a known one is still unseen.
        rows.Add(rows[0] with { Likes = [$"{second}, old"] });
        Assert.Equal(
            TableFile.FromObjects(rows).Score(model).Rows.GetColumn<float>("Silhouette"),
            rows.Select(row => new KSccScorer(model).Score(row).Silhouette.Value)
        );
    }

    [Theory, InlineData(null), InlineData("Id")]
    public void Typed_numbers_keep_their_point_beside_texts_with_a_comma(string by)
    {
        var rows = Customer
            .Many()
            .Select(
                (row, i) =>
                    new
                    {
                        Id = i / 2,
                        Kilos = 1.001m + (i * 0.002m),
                        Typed = $"{i},5",
                    }
            );
        var columns = Segmentation.Fit(rows, new() { Columns = { By = by } }).Pipeline.Featurizer.Columns;
        Assert.All(columns.Single(column => column.Name.StartsWith('K')).Cuts, cut => Assert.InRange(cut, 1, 2));
    }

    [Fact]
    public void A_computed_property_is_read_on_the_calling_thread()
    {
        var table = TableFile.FromObjects(Enumerable.Range(0, 50_000).Select(_ => new Computed()).ToList());
        Assert.Equal([$"{Environment.CurrentManagedThreadId}"], table.GetColumn<string>("Thread").Distinct());
    }

    [Fact]
    public void Lists_that_no_separator_can_tell_apart_keep_their_rows()
    {
        string[][] lists = [["a;b", "c"], ["a", "b;c"], ["d|e\nf"], ["a;b", "c"]];
        var table = TableFile.FromObjects(lists.Select(items => new { Items = items }));
        Assert.Equal(["a;b;c", "a;b;c", "d|e\nf", "a;b;c"], table.GetColumn<string>("Items"));
    }

    [Fact]
    public void A_row_object_may_be_reused()
    {
        var row = new Vectors { Items = new string[1] };
        var table = TableFile.FromObjects(
            Enumerable
                .Range(0, 3)
                .Select(i =>
                {
                    row.Name = row.Items[0] = $"n{i}";
                    return row;
                })
        );
        Assert.Equal(["n0", "n1", "n2"], table.GetColumn<string>("Name"));
        Assert.Equal(["n0", "n1", "n2"], table.GetColumn<string>("Items"));
    }

    [Fact]
    public void Many_ids_are_left_out_as_those_of_a_file_are()
    {
        var rows = Customer.Many(70_000);
        rows[69_000] = rows[69_000] with { Device = "Phone " };
        using var file = TableFile.Open(Write(Customer.Csv(rows)));
        var options = new SegmentationOptions { RunChecks = false, Search = { MaxClusters = 3 } };
        Assert.Equal(Segmentation.Fit(file, options).ToJson(), Segmentation.Fit(rows, options).ToJson());
    }

    [Fact]
    public void The_rows_are_enumerated_once()
    {
        int read = 0;
        var result = Segmentation.Fit(Customer.Many().Select(row => read++ < 0 ? null : row), new(auto: true));
        result.WriteRows(Stream.Null);
        Assert.Equal(450, read);
    }

    [Theory, InlineData(null), InlineData("Id")]
    public void A_type_that_cannot_be_a_cell_is_named_unless_its_column_is_left_out(string by)
    {
        var rows = Customer
            .Many()
            .Select(row => new
            {
                row.Id,
                row.Plan,
                row.Device,
                Friends = new List<Customer> { row },
            });
        Assert.Contains(
            "Column 'Friends' has the type List<Customer>",
            Assert.ThrowsAny<ArgumentException>(() => Segmentation.Fit(rows, new() { Columns = { By = by } })).Message
        );
        Assert.NotNull(Segmentation.Fit(rows, new() { Columns = { By = by, Ignore = ["Friends"] } }).Model);
        var model = Segmentation.Fit(rows, new() { Columns = { By = by, Include = ["Plan", "Device"] } }).Pipeline;

        var others = TableFile.FromObjects(
            rows.Select(row => new
            {
                row.Id,
                row.Plan,
                Device = new byte[1],
            })
        );
        Assert.Contains(
            "'Device' has the type Byte[]",
            Assert.Throws<ArgumentException>(() => others.Score(model)).Message
        );
    }

    [Fact]
    public void What_is_no_table_is_refused_with_the_cause()
    {
        void Refused(string cause, Action fit) => Assert.Contains(cause, Assert.Throws<ArgumentException>(fit).Message);
        Refused("TableFile.Open", () => Segmentation.Fit("customers.csv"));
        Refused("has the type Int32", () => Segmentation.Fit([1, 2]));
        Refused("has the type DateTime", () => Segmentation.Fit([DateTime.MinValue]));
        Refused("has the type String[]", () => Segmentation.Fit(new List<string[]> { new[] { "a" } }));
        Assert.Contains(
            "'Id' has the type Byte[]",
            Assert
                .ThrowsAny<ArgumentException>(() =>
                    Segmentation.Fit([new { Id = new byte[1], A = 1 }], new() { Columns = { By = "Id" } })
                )
                .Message
        );
        Refused("Row 2 is null", () => Segmentation.Fit([new Member(), null]));
        Refused("no rows, or no columns", () => Segmentation.Fit(new DataTable().CreateDataReader()));
        Assert.Contains(
            "no rows",
            Assert.Throws<InvalidDataException>(() => Segmentation.Fit(new List<Customer>())).Message
        );
        Assert.Throws<OperationCanceledException>(() =>
            Segmentation.Fit(Customer.Many(), new() { Search = { CancellationToken = new(canceled: true) } })
        );
    }

    private sealed class Computed
    {
        public int Start { get; set; }

        public int Thread => Start + Environment.CurrentManagedThreadId;
    }

    private class Entity
    {
        public int Id { get; set; }

        public virtual string Kind => "entity";
    }

    private class Member : Entity
    {
        public string Field = "";

        public override string Kind => "member";

        [ColumnName("Member since")]
        public int Since { get; set; }

        [NoColumn]
        public object Cache => throw new InvalidOperationException($"Row {Id} is not cached.");

        public ReadOnlySpan<char> Span => Field;

        public char this[int index] => Field[index];
    }

    private sealed class Proxy : Member
    {
        public override string Kind => "proxy";

        public object Loader { get; } = new();
    }

    private sealed class Vectors
    {
        public string Name { get; set; }

        [VectorType(2)]
        public float[] Pair { get; set; }

        public string[] Items { get; set; }

        public TimeSpan Wait { get; set; }
    }
}
