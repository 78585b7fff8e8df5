using System.Collections.Concurrent;
using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Workflow;

/// <summary>
/// The files that one command or call writes. Each is opened at once as a temporary file beside its target, so that a
/// bad path fails before any work is done. No target is replaced until all the files are complete.
/// </summary>
internal sealed class OutputFiles : IDisposable
{
    private static readonly ConcurrentDictionary<string, bool> Unfinished = [];

    private readonly string _suffix = $".{Path.GetRandomFileName()[..8]}.tmp";

    /// <summary>The open files, each with the position of its path among the outputs.</summary>
    private readonly List<(int Index, string Target, FileStream Stream)> _files = [];

    private readonly (string? Path, OutputFormat Format)[] _outputs;

    /// <param name="outputs">The files to write. A null path stands for one that the user did not ask for.</param>
    /// <param name="inputs">Files and folders that are being read, and must not be changed.</param>
    public OutputFiles((string? Path, OutputFormat Format)[] outputs, params string?[] inputs)
    {
        _outputs = outputs;
        try
        {
            for (int index = 0; index < outputs.Length; index++)
            {
                if (outputs[index].Path is { } path)
                    Open(index, path, inputs);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>
    /// The files that <see cref="Write"/> has put in place, by the paths that were given. Pipes and devices are not
    /// among them.
    /// </summary>
    public List<(string Path, OutputFormat Format)> Written { get; } = [];

    /// <summary>
    /// Deletes the temporary files of all instances, for a process that is being stopped and cannot wait for
    /// <see cref="Dispose"/>.
    /// </summary>
    public static void DeleteUnfinished()
    {
        foreach (string path in Unfinished.Keys)
            File.Delete(path);
    }

    /// <summary>Fills each file that was asked for, and then puts all of them in place.</summary>
    /// <param name="writers">The code that writes each of the constructor's outputs, in the same order.</param>
    /// <param name="cancellation">
    /// If cancelled before all the files have been written, no target file is replaced.
    /// </param>
    public void Write(Action<Stream>[] writers, CancellationToken cancellation)
    {
        try
        {
            foreach (var (index, _, stream) in _files)
            {
                writers[index](stream);
                stream.Flush(flushToDisk: true);
            }
        }
        catch (IOException error)
        {
            throw new IOException($"Nothing was written: {error.Message.Replace(_suffix, "")}", error);
        }
        catch (ArgumentOutOfRangeException error)
            when (error.TargetSite?.Module == typeof(FileStream).Module && error.ParamName == "value")
        {
            // This is how .NET reports a limit on the size of a file.
            throw new IOException("Nothing was written: a file would be larger than the file system allows.", error);
        }

        cancellation.ThrowIfCancellationRequested();
        foreach (var (index, target, stream) in _files)
        {
            stream.Dispose();
            if (!Unfinished.ContainsKey(target + _suffix))
                continue;
            File.Move(target + _suffix, target, overwrite: true);
            AnnounceChange(target);
            Written.Add((_outputs[index].Path!, _outputs[index].Format));
        }
    }

    public void Dispose()
    {
        foreach (var (_, target, stream) in _files)
        {
            stream.Dispose();
            if (Unfinished.TryRemove(target + _suffix, out _))
                File.Delete(target + _suffix);
        }
    }

    /// <summary>
    /// Raises the "changed" event of a file, which a move does not. It is the only event on which ML.NET's
    /// PredictionEnginePool reloads a model.
    /// </summary>
    private static void AnnounceChange(string path)
    {
        try
        {
            File.SetLastWriteTimeUtc(path, DateTime.UtcNow);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Some network shares refuse this. The file is complete all the same.
        }
    }

    private static string Resolve(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName : null)
        ?? Path.GetFullPath(path);

    /// <remarks>A relative path is used, because it ignores letter case on the systems that do.</remarks>
    private static bool IsInside(string path, string folder) =>
        RealPath.Folders(path).Any(above => Path.GetRelativePath(RealPath.Of(folder), above) == ".");

    /// <summary>
    /// Opens the path itself if it is a pipe or a device, such as /dev/null, which must never be replaced. Returns null
    /// for an ordinary file.
    /// </summary>
    private static FileStream? OpenDevice(string path, string target)
    {
        if (!File.Exists(path))
            return null;
        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (!stream.CanSeek || Path.GetDirectoryName(target) == "/dev")
            return stream;
        stream.Dispose();
        return null;
    }

    private void Open(int index, string path, string?[] inputs)
    {
        if (path is "" or "-" || Directory.Exists(path))
            throw new UsageException($"Cannot write '{path}': a file name is needed.");
        try
        {
            string target = Resolve(path);
            if (Array.Find(inputs, input => Directory.Exists(input) && IsInside(target, input)) is { } folder)
                throw new UsageException(
                    $"Cannot write '{path}': it is inside the input folder '{folder}', where it would be taken for a "
                        + "part of the table. Name a file outside that folder."
                );
            if (File.Exists(target + _suffix))
                throw new UsageException($"'{path}' is named for two outputs.");
            _files.Add((index, target, OpenDevice(path, target) ?? OpenBeside(target)));

            // Detect an output that is also an input, even through a link or another spelling of the path: the
            // temporary file just created then also exists at the input's path plus the suffix.
            if (inputs.Any(input => File.Exists(input) && File.Exists(Resolve(input) + _suffix)))
                throw new UsageException($"'{path}' is an input, and will not be overwritten.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UsageException(
                $"Cannot write '{path}': "
                    + error switch
                    {
                        DirectoryNotFoundException or FileNotFoundException => "its folder does not exist.",
                        UnauthorizedAccessException => "permission is denied.",
                        _ => error.Message.Replace(_suffix, ""),
                    }
            );
        }
    }

    private FileStream OpenBeside(string target)
    {
        // Without a buffer, a full disk is found by the write and not by Dispose.
        var stream = new FileStream(
            target + _suffix,
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.Delete,
            bufferSize: 0
        );
        Unfinished[target + _suffix] = true;
        if (!OperatingSystem.IsWindows() && File.Exists(target))
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
        return stream;
    }
}
