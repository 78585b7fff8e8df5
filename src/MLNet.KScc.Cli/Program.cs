using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using MLNet.KScc.Cli;

_ = WarmUp.Start(args);
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
Console.OutputEncoding = utf8;

var cancellation = new CancellationTokenSource();
var finished = new ManualResetEventSlim();

// A signal ends the process as soon as this handler returns. The handler therefore cancels the command and waits for
// it, so that the command can remove its temporary files.
void Stop(PosixSignalContext context)
{
    cancellation.Cancel();
    finished.Wait(TimeSpan.FromSeconds(2));
    OutputFiles.DeleteUnfinished();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);

bool styled =
    string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
    && Environment.GetEnvironmentVariable("TERM") != "dumb";
var output = new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 16);
int exitCode = App.Run(
    args,
    new Terminal(Console.OpenStandardInput, output, Console.Error, cancellation.Token)
    {
        OutputIsScreen = !Console.IsOutputRedirected,
        Width =
            int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out int columns) && columns > 0 ? columns
            : !Console.IsOutputRedirected && Console.WindowWidth is > 0 and int window ? window
            : null,
        StyledOutput = styled && !Console.IsOutputRedirected && Terminal.TakesStyles(Console.Out),
        ShowsProgress = styled && !Console.IsErrorRedirected && Terminal.TakesStyles(Console.Error),
    }
);
finished.Set();
return exitCode;
