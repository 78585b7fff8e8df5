using System.Data.Common;
using System.Globalization;

namespace MLNet.KScc.Tests;

public enum Plan
{
    Basic,
    Family,
    Student,
}

/// <summary>An invented customer from one of three groups, with the usual types of a program's record.</summary>
public sealed record Customer(
    int Id,
    Plan Plan,
    string Device,
    int? Rating,
    decimal? Spend,
    bool? Newsletter,
    DateOnly Joined,
    string[] Buys,
    string Region,
    double Weight
)
{
    private static readonly string[] Names = [.. typeof(Customer).GetProperties().Select(property => property.Name)];

    public static List<Customer> Many(int rows = 450, int seed = 1)
    {
        var random = new Random(seed);
        string[] goods = ["bread", "cheese", "fruit", "wine"];
        Customer Row(int i)
        {
            int kind = i % 3;
            int Pick() => random.Next(7) == 0 ? random.Next(3) : kind;
            bool Answers() => random.Next(15) > 0;
            string device = ((string[])["Phone", "Tablet", "TV"])[Pick()];
            int basket = Pick();
            return new(
                1000 + i,
                (Plan)Pick(),
                !Answers() ? null : (random.Next(5) == 0 ? device.ToUpperInvariant() : device),
                Answers() ? (Pick() * 3 / 2) + random.Next(2) : null,
                Answers() ? ((Pick() * 6000) + 200 + random.Next(5000)) * 0.01m : null,
                Answers() ? Pick() == 1 : null,
                new DateOnly(2020, 1, 1).AddDays(random.Next(2000)),
                Answers() ? [.. goods.Where((_, g) => g == basket || random.Next(4) == 0)] : [],
                $"region{random.Next(4)}",
                kind == 0 ? 2.5 : 0.25 + random.Next(2)
            );
        }

        return [.. Enumerable.Range(0, rows).Select(Row)];
    }

    public static string Csv(IEnumerable<Customer> rows) =>
        string.Concat(
            rows.Select(row => row.Cells().Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture)))
                .Prepend(Names)
                .Select(cells => string.Join(',', cells) + "\n")
        );

    public static DataFrame Frame(List<Customer> rows) =>
        new(
            new Int32DataFrameColumn("Id", rows.Select(row => row.Id)),
            new StringDataFrameColumn("Plan", rows.Select(row => $"{row.Plan}")),
            new StringDataFrameColumn("Device", rows.Select(row => row.Device)),
            new Int32DataFrameColumn("Rating", rows.Select(row => row.Rating)),
            new DecimalDataFrameColumn("Spend", rows.Select(row => row.Spend)),
            new BooleanDataFrameColumn("Newsletter", rows.Select(row => row.Newsletter)),
            new DateTimeDataFrameColumn("Joined", rows.Select(row => row.Joined.ToDateTime(default))),
            new StringDataFrameColumn("Buys", rows.Select(row => string.Join(';', row.Buys))),
            new StringDataFrameColumn("Region", rows.Select(row => row.Region)),
            new DoubleDataFrameColumn("Weight", rows.Select(row => row.Weight))
        );

    /// <summary>Fills a table with the database's own types, and gives a function that opens a reader on it.</summary>
    internal static Func<DbDataReader> Load(RealDatabase database, SqlDialect dialect, List<Customer> rows)
    {
        (string, Type)[] columns =
        [
            .. Names.Zip([
                typeof(int),
                typeof(string),
                typeof(string),
                typeof(int),
                typeof(decimal),
                typeof(bool),
                typeof(string),
                typeof(string),
                typeof(string),
                typeof(double),
            ]),
        ];
        database.Load("customers", columns, rows.Select(row => row.Cells()));
        if (dialect == SqlDialect.Postgres)
            database.Execute(
                """
                CREATE TYPE plan AS ENUM ('Basic', 'Family', 'Student');
                ALTER TABLE customers ALTER "Plan" TYPE plan USING "Plan"::plan, ALTER "Joined" TYPE date USING "Joined"::date,
                    ALTER "Buys" TYPE text[] USING string_to_array("Buys", ';')
                """
            );
        (database.Connection as Npgsql.NpgsqlConnection)?.ReloadTypes();
        return () =>
        {
            var command = database.Connection.CreateCommand();
            command.CommandText = "SELECT * FROM customers ORDER BY \"Id\"";
            return command.ExecuteReader();
        };
    }

    private object[] Cells() =>
        [
            Id,
            $"{Plan}",
            Device,
            Rating,
            Spend,
            Newsletter,
            Joined.ToString("O", CultureInfo.InvariantCulture),
            string.Join(';', Buys),
            Region,
            Weight,
        ];
}
