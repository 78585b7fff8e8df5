using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace MLNet.KScc.Tests;

/// <summary>A database server of our own, on loopback and in a temporary folder.</summary>
internal sealed class Server : IDisposable
{
    private Process _process;
    private string _log = "";

    public string Folder { get; } = Directory.CreateTempSubdirectory("kscc-server-").FullName;

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public void Run(params string[] command)
    {
        Start(command);
        _process.WaitForExit();
        if (_process.ExitCode != 0)
            throw new InvalidOperationException($"{command[0]} failed: {_log}");
    }

    public void Start(params string[] command)
    {
        _process = Process.Start(
            new ProcessStartInfo(command[0], command[1..])
            {
                WorkingDirectory = Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        _process.ErrorDataReceived += (_, line) => _log = line.Data ?? _log;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public void WaitUntil(Action answers)
    {
        for (int tries = 0; ; tries++, Thread.Sleep(100))
        {
            try
            {
                answers();
                return;
            }
            catch (Exception error) when (_process.HasExited || tries == 600)
            {
                throw new InvalidOperationException($"The server did not start: {_log}", error);
            }
            catch (Exception)
            {
                // It is still starting.
            }
        }
    }

    public void Stop()
    {
        _process?.Kill(entireProcessTree: true);
        _process?.WaitForExit();
    }

    public void Dispose()
    {
        Stop();
        Directory.Delete(Folder, recursive: true);
    }
}
