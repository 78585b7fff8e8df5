namespace MLNet.KScc.Tables.Headers;

/// <summary>
/// The names of the metadata columns that LimeSurvey adds to an export: its internal field names, and its display names
/// in English and fifteen other languages.
/// </summary>
internal static class LimeSurveyNames
{
    public const string Marks = """
        submitdate|lastpage|startlanguage|ipaddr|refurl|interviewtime|Response ID|Date last action
        Antwort ID|Letzte Seite|Start-Sprache|Datum letzte Aktivität
        ID de la réponse|Dernière page|Langue de départ|Date de la dernière action
        ID de respuesta|ID de la respuesta|Última página|Ultima pagina|Lenguaje inicial|Idioma de Inicio
        Fecha de la última acción|Fecha de la ultima accion
        ID da resposta|Idioma inicial|Data da última acção|Data da última ação
        Respons-ID|Laatste pagina|Begin taal|Datum laatste actie
        ID risposta|Lingua iniziale|Data dell'ultima azione
        ID odpowiedzi|Ostatnia strona|Język początkowy|Data ostatniej akcji
        Svars-ID|Sista sidan|Startspråk|Datum senaste åtgärd
        Besvarelse-ID|Sidste side|Standardsprog|Dato for sidste handling
        Svar-ID|Siste side|Standardspråk|Dato for siste hendelse
        Vastaus-ID|Viimeinen sivu|Aloituskieli|Viimeisimmän toiminteen päivämäärä
        ID odpovědi|Poslední strana|Počáteční jazyk|Datum poslední akce
        ID ответа|Последняя страница|Начальный язык|Время последнего обращения
        Yanıt kodu|Yanıt kimliği|Son bakılan sayfa|Başlangıç dili|Son işlem tarihi
        回答ID|最終ページ|開始言語|最終行動日時
        """;

    public const string Others = """
        id|seed|token|startdate|datestamp|groupTime*|Date submitted|Access code|Date started|IP address|Referrer URL
        Total time|Group time*|Question time*|Group_time*|Question_time*|Group.time*|Question.time*
        First name|Last name|Email address|Email status|Language code|Invitation sent date|Uses left
        Datum Abgeschickt|Zufallsgeneratorstartwert|Zufallswert|Zugangsschlüssel|Zugangscode|Datum gestartet
        IP-Adresse|Weiterleitungs-URL|Gesamtzeit|Gruppenzeit*|Fragenzeit*
        Date de soumission|Tête de série|Code d'accès|Date de lancement|Adresse IP|URL référente|Temps total
        Durée pour le groupe*|Durée pour la question*
        Fecha de envío|Fecha en que se envió|Semilla|Contraseña|Clave de participante|Código de acceso
        Fecha de inicio|Fecha en que inició|Dirección IP|URL de referencia|Tiempo total|Temporización del grupo*
        Tiempo del grupo*|Temporización de la pregunta*|tiempo de preguntas*
        Data de submissão|Data de envio|Semente|Código|Código de acesso|Data de início|Endereço IP|URL de origem
        URL de referência|Tempo total|Tempo do grupo*|Tempo da pergunta*
        Datum verzonden|Plaats|Toegangscode|Startdatum|IP-adres|Verwijzer URL|Verwijzer-URL|Totaaltijd|Groepstijd*
        Vraagtijd*
        Data invio|Seme|Partecipante|Codice d'accesso|Data di inizio|Indirizzo IP|URL di riferimento|Tempo totale
        Tempo per il gruppo di domande*|Tempo per la domanda*
        Data zakończenia|Wartość randomizacji|Nasienie|Kod dostępu|Data rozpoczęcia|Adres IP|Odsyłający URL
        Całkowity czas|Czas grupy*|Czas pytania*
        Datum inskickad|Frö|Behörighetskod|Åtkomstkod|Datum påbörjad|IP-adress|Hänvisande URL|Total tid
        Tid för frågegruppen*|Tid för frågan*
        Dato for indsendelse|Deltagernøgle|Adgangskode|Startdato|Henvisende websted|Gruppetid*|Spørgsmålstid*
        Dato for besvarelse|Frø|Nøkkel|Tilgangskode|Dato for oppstart|Avsenders URL|Totaltid|Spørsmålstid*
        Lähetys päivämäärä|Siemen|Tunniste|Pääsyavain|Aloituspäivämäärä|IP-osoite|Viittaava URL|Kokonaisaika
        Ryhmän aika*|Kysymyksen aika*
        Datum odeslání|Počáteční|Přístupový kód|Datum začátku|IP adresa|Odkazující URL|Celkový čas|Čas skupiny*
        Čas otázky*
        Дата записи|Зерно|Ключ доступа|Код доступа|Дата начала|IP адрес|URL перехода|URL ссылки|Общее время
        Время группы*|Время вопроса*
        Gönderildiği tarih|Tohum|Anket kodu|Erişim kodu|Başlangıç tarihi|IP adresi|Gelinen adres|Toplam zaman
        Grup zamanı*|Soru zamanı*
        回答完了日時|投稿日時|シード|トークン|アクセスコード|開始日時|IPアドレス|リンク元 URL|リンク元URL|合計時間|グループ時刻*|質問時刻*
        """;
}
