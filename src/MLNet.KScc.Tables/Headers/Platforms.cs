namespace MLNet.KScc.Tables.Headers;

/// <summary>The survey platforms whose exports are recognised, and the columns that each adds.</summary>
internal static class Platforms
{
    public static readonly Platform Qualtrics = new(
        "Qualtrics",
        marks: """
        Duration (in seconds)|RecordedDate|DistributionChannel|UserLanguage|ResponseSet|ExternalDataReference
        RecipientLastName|RecipientFirstName|LocationAccuracy|Q_RecaptchaScore|Q_TotalDuration
        """,
        others: """
        StartDate|EndDate|Status|Response Type|IPAddress|Progress|Finished|ResponseId|RecipientEmail|EmailAddress
        ExternalReference|LocationLatitude|LocationLongitude|Q_RelevantID*|Q_BallotBoxStuffing|Q_URL|Q_TerminateFlag
        *_First*Click|*_Last*Click|*_Page*Submit|*_Click*Count|*_Browser|*_Operating*System|*_Resolution|Q*_Version
        *_DO|*_DO_*|DO-BR-*|DO-Q-*|RO-BR-*|* - Topics|* - Parent Topics|* - Sentiment*|SC0|SC1|SC2
        """
    );

    public static readonly Platform SurveyMonkey = new(
        "SurveyMonkey",
        marks: "Collector ID|Custom Data|Custom Data 1|custom_1|collector_type",
        others: """
        Respondent ID|Start Date|End Date|date_created|date_modified|IP Address|Email Address|First Name|Last Name
        Custom Data *|collector_name
        """
    );

    private static readonly Platform LimeSurvey = new("LimeSurvey", LimeSurveyNames.Marks, LimeSurveyNames.Others)
    {
        // LimeSurvey adds a timing column for each question: for the question Q1 it is called Q1Time.
        AlsoOwns = (name, all) =>
            name is [_, .., 'T', 'i', 'm', 'e']
            && all.Any(other =>
                other.Name == name[..^4] || other.Name.StartsWith(name[..^4] + "[", StringComparison.Ordinal)
            ),
    };

    private static readonly Platform.Names Completions = new(CompletionTimes);

    private static readonly Platform MicrosoftForms = new(
        "Microsoft Forms",
        marks: "",
        others: CompletionTimes
            + """
            |ID|Start time|Email|Name|Last modified time|Language|Total points|Quiz feedback|Grade posted time|Points - *
            Feedback - *|Hora de início|Nome|Hora da última modificação|Startzeit|Zeitpunkt der letzten Änderung
            Hora de inicio|Correo electrónico|Nombre|Hora de la última modificación|Begintijd|Naam|Tijd van laatste wijziging
            Ora di inizio|Posta elettronica|Ora ultima modifica|Heure de début|Adresse de messagerie|Adresse de courriel|Nom
            Heure de la dernière modification|Langue
            """
    )
    {
        // An event log may also have columns such as "Start time" and "Completion time". In a Microsoft Forms export
        // they come first, with the completion time in the second or third column.
        IsSure = names =>
            Array.FindIndex(names, Completions.Have) is (1 or 2) and int end
            && names[..end].All(MicrosoftForms!.Owns)
            && (names.Skip(end + 1).Take(2).Count(MicrosoftForms.Owns) == 2 || AreQuestions(names)),
    };

    private static readonly Platform Typeform = new(
        "Typeform",
        marks: "Start Date (UTC)|Submit Date (UTC)|Stage Date (UTC)",
        others: "#|Network ID|Response Type|Tags|Ending|Token|Submitted At|utm_*"
    )
    {
        IsSure = names => names[0] == "#" && names.Contains("Network ID"),
    };

    private static readonly Platform Kobo = new(
        "Kobo",
        marks: """
        _uuid|_submission_time|_validation_status|_submitted_by|__version__|_parent_index|_parent_table_name
        meta/instanceID|meta/rootUuid|_xform_id_string
        """,
        others: """
        _id|_index|_notes|_status|_tags|rootUuid|instanceID|start|end|today|deviceid|username|phonenumber|simserial
        subscriberid|imei|start-geopoint|background-geopoint|background-audio|audit|audit_URL|_submission_*|_version*
        *_*_latitude|*_*_longitude|*_*_altitude|*_*_precision|enumerator*|Enumerator*
        """
    );

    private static readonly Platform Redcap = new(
        "REDCap",
        marks: "redcap_*|Complete?*|Survey Timestamp|Survey Identifier|Repeat Instrument|Data Access Group",
        others: "record_id|Event Name|Repeat Instance|*_timestamp|*_complete|Survey Timestamp_*"
    )
    {
        IsSure = names =>
            names.Any(name =>
                name.StartsWith("redcap_", StringComparison.Ordinal)
                || name == "Complete?" && names[0].EndsWith(" ID", StringComparison.Ordinal)
            )
            || (
                names.Any(name => name.EndsWith("_complete", StringComparison.Ordinal))
                && (names[0] == "record_id" || names.Any(name => name.Contains("___", StringComparison.Ordinal)))
            ),
    };

    /// <summary>
    /// A platform whose name is unknown to us. Its exports are recognised by columns such as <c>Date Taken (UTC)</c>,
    /// with a time zone in the name.
    /// </summary>
    private static readonly Platform Unnamed = new(
        "the survey platform",
        marks: "Date Taken (*)|Time Taken (*)",
        others: "Unique ID|Email|Browser|OS|City|Country|Referrer|Time Spent"
    );

    private static readonly Platform.Names Timestamps = new(GoogleTimestamps);

    private static readonly Platform GoogleForms = new(
        "Google Forms",
        marks: "",
        others: GoogleTimestamps + "|Email Address|Username|Score|Total score|* [Score]|* [Feedback]"
    )
    {
        // A log starts with a timestamp too, but its columns are not worded as questions.
        IsSure = names => Timestamps.Have(names[0]) && AreQuestions(names),
    };

    /// <summary>The platforms in the order in which they are tried. The first that fits is taken.</summary>
    private static readonly Platform[] All =
    [
        Kobo,
        Qualtrics,
        SurveyMonkey,
        Typeform,
        LimeSurvey,
        MicrosoftForms,
        Redcap,
        Unnamed,
        GoogleForms,
    ];

    private const string GoogleTimestamps =
        "Timestamp|Zeitstempel|Horodateur|Marca temporal|Carimbo de data/hora|Tijdstempel|Informazioni cronologiche";

    private const string CompletionTimes =
        "Completion time|Hora de conclusão|Fertigstellungszeit|Hora de finalización|Tijd van voltooien|Ora di completamento|Heure de fin";

    public static Platform? Recognise(Heading[] headings)
    {
        string[] names = Array.ConvertAll(headings, heading => heading.Name);
        return Array.Find(All, platform => platform.Wrote(names));
    }

    /// <summary>
    /// Whether at least a third of the column names look like survey questions: they have a question mark, five or more
    /// words, or the form <c>question [row]</c> of a grid question.
    /// </summary>
    private static bool AreQuestions(string[] names) =>
        3 * names.Count(name => name.Contains('?') || name.Count(' ') >= 4 || name.Contains(" [")) >= names.Length;
}
