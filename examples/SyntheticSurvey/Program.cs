// Prints examples/library-survey.csv: 800 invented users of an imaginary town library, laid out as SurveyMonkey exports
// a survey. Each array of four figures is for the four planted groups: readers, parents, students and people at home.
// With the argument "waves" it prints examples/library-waves.csv, which adds 500 people of the next year.
var random = new Random(11);
bool hasWaves = args is ["waves"];
double[] firstShares = [0.33, 0.27, 0.22, 0.18];
double[] laterShares = [0.24, 0.25, 0.21, 0.3];

string[] agreement = ["Strongly disagree", "Disagree", "Neither agree nor disagree", "Agree", "Strongly agree"];
(string Item, double[] Leanings)[] statements =
[
    ("I like to browse the shelves without a plan", [0.85, 0.5, 0.3, 0.25]),
    ("I would rather read on paper than on a screen", [0.88, 0.55, 0.45, 0.15]),
    ("Staff often help me to find a good book", [0.78, 0.5, 0.25, 0.25]),
    ("The library is a day out for my children", [0.25, 0.9, 0.2, 0.3]),
    ("Some noise is part of a lively library", [0.3, 0.82, 0.15, 0.5]),
    ("I need a quiet desk more than I need books", [0.2, 0.25, 0.9, 0.35]),
    ("The library should stay open late in the evening", [0.4, 0.35, 0.88, 0.45]),
    ("I would use the library even if it had no building", [0.2, 0.25, 0.25, 0.9]),
    ("Getting to the library takes me too long", [0.3, 0.4, 0.35, 0.8]),
];
(string Item, double[] Chances)[] services =
[
    ("Printed books", [0.95, 0.8, 0.35, 0.15]),
    ("E-books and audiobooks", [0.15, 0.3, 0.35, 0.95]),
    ("Story time", [0.04, 0.75, 0.02, 0.06]),
    ("Study rooms", [0.06, 0.06, 0.85, 0.05]),
    ("Free Wi-Fi", [0.15, 0.3, 0.9, 0.1]),
    ("A reading group", [0.45, 0.08, 0.04, 0.08]),
];
string[] often = ["Never", "A few times a year", "Once a month", "Once a week"];
double[] visits = [0.7, 0.65, 0.85, 0.15];

// The survey's tool kept only codes for this question: on foot, by bicycle, by bus, by car.
string[] travel = ["1", "2", "3", "4"];
double[][] travels =
[
    [5, 1, 2, 2],
    [3, 1, 1, 5],
    [2, 4, 4, 0.5],
    [1, 1, 2, 6],
];
double[] ages = [60, 38, 24, 45];
double[] women = [0.6, 0.66, 0.5, 0.52];

string[] Under(string question, int columns) => [question, .. Enumerable.Repeat("", columns - 1)];
void Print(string wave, IEnumerable<string> cells) =>
    Console.Write(string.Join(',', hasWaves ? cells.Append(wave) : cells) + "\n");
int Draw(double[] weights)
{
    double rest = random.NextDouble() * weights.Sum();
    return weights.SkipLast(1).TakeWhile(weight => (rest -= weight) >= 0).Count();
}

string Rating(string[] scale, double leaning) => scale[scale.Skip(1).Count(_ => random.NextDouble() < leaning)];

Print(
    "Wave",
    [
        "Respondent ID",
        "Collector ID",
        "How often do you come to the library?",
        .. Under("Which of these have you used in the past year? Select all that apply.", services.Length),
        .. Under("How far do you agree with these statements?", statements.Length),
        "Q4",
        "What is your age?",
        "What is your gender?",
    ]
);
Print(
    "",
    [
        "",
        "",
        "Response",
        .. services.Select(one => one.Item),
        .. statements.Select(one => one.Item),
        "Response",
        "Open-Ended Response",
        "Response",
    ]
);
for (int row = 0; row < (hasWaves ? 1300 : 800); row++)
{
    bool isLater = row >= 800;
    int group = Draw(isLater ? laterShares : firstShares);
    string[] cells =
    [
        $"{500_001 + row}",
        "7001",
        Rating(often, visits[group]),
        .. services.Select(one => random.NextDouble() < one.Chances[group] ? one.Item : ""),
        .. statements.Select(one => Rating(agreement, (0.8 * one.Leanings[group]) + 0.1)),
        travel[Draw(travels[group])],
        $"{Math.Max(16, Math.Round(ages[group] + (24 * (random.NextDouble() - random.NextDouble()))))}",
        random.NextDouble() < women[group] ? "Female" : "Male",
    ];

    // Some people give up after the first question.
    int answered = random.NextDouble() < 0.06 ? 3 : cells.Length;
    Print(isLater ? "2026" : "2025", cells.Select((cell, j) => j < answered ? cell : ""));
}
