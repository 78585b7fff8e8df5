using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

/// <summary>
/// Ordinary questions, many of them with a word that also names ids, people, designs or a platform's own columns. None
/// may be left out. Their answers are spread evenly, as those of a random draw would be.
/// </summary>
public class OrdinaryQuestionTests : Scratch
{
    private const int Rows = 240;

    private const string YesOrNo = """
        Q1. Do you swim?|Q2. Do you bake bread?|Q3 Do you have a dog|4. Do you read on the train?|Q5: Do you vote?
        Q6) Do not know my neighbours|q7_do_you_sing|q8DoYouDance|Q9_DO_YOU_GARDEN|q10_do|Q11 - Do you recycle?
        A12. Do your children walk to school?|things_to_do|Have you taken part in a randomised trial?
        joined_randomized_trial|wouldAcceptRandomization|Should jury duty be randomized?|random_acts_of_kindness
        Do you pick lottery numbers at random?|Does the question order matter to you?|Was an item ordered online?
        Would you join an experimental group?|Have you ever split a ballot?|Do you drive a counterbalance truck?
        Do you have a chronic condition?|Did you order dessert?|Have you broken an arm?|Do you carry an ID?
        has_id|Are you a member?|isCustomer|Do you know your phone number by heart?|Have you finished school?
        Did you complete the course?|Is your status single?|Would you change your last name?|ownsPhone
        Glauben Sie an Zufall?|Haben Sie uns zufällig gefunden?|glaubt_an_zufall|Sind Sie Mitglied?|F3. Do you ski?
        ¿Escucha música en orden aleatorio?|¿Es usted cliente?|¿Tiene teléfono fijo?|usa_modo_aleatorio
        Utilisez-vous la lecture aléatoire ?|Êtes-vous client ?|P1. Do que você gosta mais, chá?|Você é aluno?
        2. Do kina chodzisz?|Bent u klant?|Вы наш клиент?|您喜欢随机播放吗|您是不是会员|会員ですか|회원이십니까
        """;

    private const string Ratings = """
        Q20. Do you trust the news?|Q21_1 Do more for the climate|I like to do things in order|Life feels random to me
        The item order on the menu was clear|Staff kept my order right|orderWasCorrect|order_accuracy
        The room was in good condition|conditionOfRoads|I prefer the new version|The treatment helped me|treatment_helped
        Customer service|customer_care|memberBenefits|patientSafety|Student life|Guest rooms|User friendliness
        Contact with staff|Account security|Key features|Number of choices|Response time|Start time suits me
        Progress at work|Social status|Language support|Email support|Browser speed|Screen resolution|Name recognition
        Weight of the laptop|I watch my weight|Total cost|Duration of the visit|Score for cleanliness|Ending of the film
        Randomness in games is fun|Erfolg ist meist Zufall|Zufriedenheit mit der Bedingung im Vertrag|Kundendienst
        Die Reihenfolge war klar|El servicio me pareció aleatorio|Atención al cliente|Estado del pedido
        La qualité est aléatoire|Service client|Nom de la marque|Qualidade do atendimento|Peso da embalagem
        Servizio al cliente|Klantenservice|Obsługa klienta|Качество обслуживания|我善于随机应变|客户服务|顧客対応|고객 서비스
        """;

    private const string Counts = """
        Q30. Do you know how many books you own?|How many guests came?|Number of guests|number_of_patients|numStudents
        no_of_visitors|Members in your club|patients_per_day|usersSupported|Employees at your site|household_size
        Contacts per week|How many accounts do you manage?|Players on your team|Orders last year|ticketsBought
        Cases handled|Calls on your phone per day|phone_minutes|Age of your phone in months|Days with no alcohol
        Lucky number|Which day of the month are you paid?|Years as a customer|Weeks as a member|Hours of sleep lost
        Anzahl Kunden|Wie viele Patienten sehen Sie?|Zahl der Mitglieder|Número de clientes|¿Cuántos alumnos tiene?
        Nombre de patients|Nombre d'utilisateurs|Número de pessoas|Numero di clienti|Aantal klanten|Liczba klientów
        Сколько у вас клиентов?|您每天接待多少顾客|您有多少客户|一日の患者|하루 평균 고객
        """;

    private const string Amounts = """
        Q40. Number of steps yesterday|What number of miles did you drive?|Total number of steps|q41_number_of_words
        Steps on a day with no work|Spending on key items|No claims bonus|Miles on the odometer|monthlyRent|savings_total
        What did your phone cost?|Phone bill for the year|Pay as a ref last season|Spent on serial novels|Followers
        How much would you pay as a member?|Customer lifetime value|account_balance|Points on your card|Order value
        Kilometer pro Jahr|Miete im Monat|Ausgaben für das Telefon|Número de pasos|Gasto en el mes|Nombre de pas
        Quanto gastou no mês?|Renda no ano passado|Spesa annua|Stappen per dag|Расходы в месяц|每月支出|毎月の支出|월 지출
        """;

    private const string Words = """
        First language|Name of your bank|product_name|brandName|Favourite subject|Which player do you admire?|Last job
        Family doctor's town|Customer type|userRole|Type of account|Nickname of your team|Make of your phone
        Name der Schule|Nombre de su banco|Nom de votre ville|Nome do bairro|Название банка|品牌名称|好きな店の名前
        """;

    private static readonly Dictionary<string, (string Headers, Func<Random, object> Answer)> Kinds = new()
    {
        ["yes or no"] = (YesOrNo, random => random.Next(2) == 0 ? "Yes" : "No"),
        ["ratings"] = (Ratings, random => 1 + random.Next(5)),
        ["counts"] = (Counts, random => random.Next(20) + random.Next(20)),
        ["amounts"] = (Amounts, random => (int)Math.Exp(6 + (7 * random.NextDouble()))),
        ["words"] = (Words, random => $"Answer {(char)('A' + random.Next(20))}"),
    };

    private static readonly string[] PlatformColumns =
    [
        "",
        "RecordedDate,UserLanguage",
        "Respondent ID,Collector ID,Start Date",
        "submitdate,lastpage",
        "ID,Start time,Completion time,Email,Name",
        "_uuid,_submission_time",
        "record_id,redcap_event_name",
    ];

    public static TheoryData<string, string> Tables =>
        Kinds.Keys.Aggregate(
            new TheoryData<string, string>(),
            (tables, kind) =>
            {
                Array.ForEach(PlatformColumns, own => tables.Add(kind, own));
                return tables;
            }
        );

    [Theory]
    [MemberData(nameof(Tables))]
    public void No_ordinary_question_is_left_out_or_doubted(string kind, string platformColumns)
    {
        string[] own = platformColumns.Split(',', StringSplitOptions.RemoveEmptyEntries);
        string[] questions = Kinds[kind].Headers.Split('|', '\n');
        var random = new Random(1);
        string path = Write(string.Join(',', own.Concat(questions).Select(name => $"\"{name}\"")), Rows, _ => [
                .. own.Select(object (_) => "x"),
                .. questions.Select(_ => Kinds[kind].Answer(random)),
            ]);
        using var file = TableFile.Open(path);
        var found = file.Inspect();
        Assert.Equal(
            string.Join('|', own),
            string.Join('|', found.Columns.Where(one => one.Column.Role is null).Select(one => one.Column.Name))
        );
        Assert.Empty(
            found
                .GetNotices()
                .Where(notice => notice.Kind is NoticeKind.SuspectColumn or NoticeKind.SeveralRows)
                .Select(notice => notice.Message)
        );
    }

    [Theory]
    [InlineData("ratings", "a randomised design", "Q5_DO_1|q12_do_3|Q2.1_DO|Block2_DO_Q7|FL_9_DO_Control")]
    [InlineData("ratings", "a randomised design", "random_group|randomBlock2|Randomizer|rand|block_randomization")]
    [InlineData("ratings", "a randomised design", "Which pets? - Display Order|question_order|counterbalance")]
    [InlineData("ratings", "a randomised design", "split ballot|exp_condition|Zufallsgruppe|grupo_aleatorio|随机分组")]
    [InlineData("ratings", "a randomised design", "randomized_price|stimulusOrderSeen|frame_counterbalanced")]
    [InlineData("ratings", "a randomised design", "q4_randomised_advert_shown|Block order (pets)|Random arm [w2]")]
    [InlineData("amounts", "ids", "Case number (clinic)|Booking ref [old]|member_number_old")]
    [InlineData("words", "a randomised design", "FL_4_DO|randomised_arm|which half of the split sample was asked")]
    [InlineData("counts", "ids", "customer_id|patientNo|Kundennummer|código de cliente|会员编号|고객번호")]
    [InlineData("amounts", "ids", "What is your student number?|Enter your ID here|ref|booking_ref|Número de pedido")]
    [InlineData("words", "ids", "Surname|first_name|customerName|Vorname|Apellidos|姓名")]
    public void The_same_answers_are_left_out_under_a_name_that_says_so(string kind, string reason, string headers)
    {
        string[] names = headers.Split('|');
        var random = new Random(1);
        string path = Write(string.Join(',', names), Rows, _ => [.. names.Select(_ => Kinds[kind].Answer(random))]);
        Assert.Equal(names.Select(name => $"{name}: {reason}"), Roles(path));
    }

    [Fact]
    public void A_rating_whose_short_name_may_mean_a_draw_is_clustered_with_a_warning()
    {
        using var file = TableFile.Open(Write("Randomised advert,random_checks", Rows, i => [1 + (i % 5), i % 3]));
        var found = file.Inspect();
        Assert.All(found.Columns, one => Assert.Equal(ColumnRole.Categorical, one.Column.Role));
        Assert.Equal(["Randomised advert"], Assert.Single(found.GetNotices()).Columns);
    }

    [Fact]
    public void A_display_order_in_a_Qualtrics_export_is_bookkeeping_however_uneven() =>
        Assert.Equal(
            ["pets_DO_1: bookkeeping", "pets_DO: bookkeeping", "WE_DO_SPORT: categorical"],
            Roles(
                Write("RecordedDate,UserLanguage,pets_DO_1,pets_DO,WE_DO_SPORT", 30, i => [
                        "x",
                        "EN",
                        i % 9 == 0 ? 2 : 1,
                        "Cat|Dog",
                        i % 2 == 0 ? "Yes" : "No",
                    ])
            )[2..]
        );
}
