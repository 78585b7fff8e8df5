// Prints examples/customers.csv: 600 synthetic customers of an imaginary streaming service, in four planted groups.
var random = new Random(7);
double[] groupShares = [0.34, 0.27, 0.22, 0.17];

// Each column's categories, and the one that each group favours: families, students, commuters, retired viewers.
(string Name, string[] Categories, int[] Favourites)[] columns =
[
    ("Plan", ["Basic", "Student", "Premium", "Family"], [3, 1, 2, 0]),
    ("Device", ["TV", "Laptop", "Phone", "Tablet"], [0, 1, 2, 0]),
    ("Age", ["18-24", "25-39", "40-59", "60+"], [2, 0, 1, 3]),
    ("Genre", ["Animation", "Comedy", "Documentary", "Drama", "Sport"], [0, 1, 4, 2]),
    ("Watches", ["Morning", "Afternoon", "Evening", "Late night"], [2, 3, 0, 1]),
    ("Payment", ["Card", "Direct debit", "Wallet", "Invoice"], [1, 2, 0, 3]),
    ("Support", ["Chat", "Email", "Phone", "Never"], [1, 0, 3, 2]),
    ("Contract", ["Monthly", "Yearly"], [1, 0, 0, 1]),
    ("Region", ["North", "South", "East", "West"], []),
];

Console.Out.NewLine = "\n";
Console.WriteLine(string.Join(',', columns.Select(column => column.Name)));
for (int row = 0; row < 600; row++)
{
    int group = 0;
    for (double draw = random.NextDouble(); group < 3 && draw >= groupShares[group]; group++)
        draw -= groupShares[group];
    Console.WriteLine(
        string.Join(
            ',',
            columns.Select(column =>
                column.Categories[
                    column.Favourites.Length > 0 && random.NextDouble() < 0.7
                        ? column.Favourites[group]
                        : random.Next(column.Categories.Length)
                ]
            )
        )
    );
}
