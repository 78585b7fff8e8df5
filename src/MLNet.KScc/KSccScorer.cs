using System.Collections.Concurrent;
using Microsoft.ML;

namespace MLNet.KScc;

/// <summary>
/// Assigns single rows to a model's clusters, as a service needs to. One instance serves any number of threads.
/// </summary>
/// <example>
/// <code>
/// var scorer = KSccScorer.Watch("segments.zip");
/// KSccScore score = scorer.Score(new { Plan = "Family", Spend = 73.77m });
/// </code>
/// </example>
public sealed class KSccScorer
{
    private const int MillisecondsBetweenChecks = 1000;

    private readonly WatchedFile? _file;
    private volatile LoadedModel _model;
    private long _nextCheck;

    /// <summary>Makes a scorer from a fitted or loaded pipeline. Any steps after the clusters are not run.</summary>
    /// <exception cref="NotSupportedException">
    /// The pipeline reads the slots of a vector, or has a step other than <c>CategoricalToKey</c> before the clusters.
    /// </exception>
    public KSccScorer(KSccPipeline pipeline)
    {
        ArgumentNullException.ThrowIfNull(pipeline);
        _model = new(pipeline);
    }

    private KSccScorer(WatchedFile file)
        : this(file.Load()) => _file = file;

    /// <summary>The pipeline that is in use, with the clusters' names and profiles.</summary>
    public KSccPipeline Pipeline => Current().Pipeline;

    /// <summary>Makes a scorer from a saved model.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, or has no <see cref="KSccModel"/>.</exception>
    public static KSccScorer Load(string path) => new(KSccPipeline.Load(new MLContext(), path));

    /// <summary>
    /// Makes a scorer that follows a saved model when the file is replaced. A call looks at the file if none has done
    /// so for a second, and loads it if it has changed. Calls on other threads use the old model meanwhile.
    /// </summary>
    /// <param name="path">The model's file, which must be sound now.</param>
    /// <param name="onError">
    /// Hears why a changed file could not be loaded. The old model stays in use. A file that is damaged or gone is
    /// reported once, and one that cannot be opened at every check.
    /// </param>
    /// <inheritdoc cref="Load" path="/exception"/>
    public static KSccScorer Watch(string path, Action<Exception>? onError = null) =>
        new(new WatchedFile(Path.GetFullPath(path), onError));

    /// <summary>Assigns a row to a cluster.</summary>
    /// <param name="row">
    /// An object with a public property or field for each of the model's columns. It may also be a dictionary, a JSON
    /// object or a database record, in which a column that is absent is blank. Other names are skipped. Names match
    /// whatever their case, spaces and punctuation. Under its variable name in an SPSS, Stata or Qualtrics training
    /// file, a column may also hold that file's codes.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The object lacks a column, a value's type cannot be a cell, or an amount is not a number.
    /// </exception>
    public KSccScore Score(object row)
    {
        ArgumentNullException.ThrowIfNull(row);
        return Current().Score(row);
    }

    private LoadedModel Current()
    {
        // Whichever thread first moves the time of the next check out of reach does this one.
        long due = Volatile.Read(ref _nextCheck);
        if (_file is null || Environment.TickCount64 < due)
            return _model;
        if (Interlocked.CompareExchange(ref _nextCheck, long.MaxValue, due) != due)
            return _model;
        try
        {
            if (_file.HasChanged())
                _model = new(_file.Load());
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _file.OnError?.Invoke(error);
        }
        finally
        {
            Volatile.Write(ref _nextCheck, Environment.TickCount64 + MillisecondsBetweenChecks);
        }

        return _model;
    }

    /// <summary>
    /// A model's file. Its time and length are compared, because file system events do not reach every container or
    /// network share.
    /// </summary>
    private sealed class WatchedFile(string path, Action<Exception>? onError)
    {
        private (DateTime, long) _loaded;

        public Action<Exception>? OnError => onError;

        public bool HasChanged() => Stamp() != _loaded;

        public KSccPipeline Load()
        {
            var stamp = Stamp();
            try
            {
                return KSccPipeline.Load(new MLContext(), path);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException && File.Exists(path))
            {
                // The writer may still hold the file, and need not change it again when it lets go. So try again.
                stamp = default;
                throw;
            }
            finally
            {
                _loaded = stamp;
            }
        }

        private (DateTime, long) Stamp()
        {
            var file = new FileInfo(path);
            if (file.LinkTarget is not null)
                file = (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
            return file.Exists ? (file.LastWriteTimeUtc, file.Length) : default;
        }
    }

    /// <summary>One model, with a pool of the single-threaded objects that score with it.</summary>
    private sealed class LoadedModel
    {
        private readonly ConcurrentBag<TextRowScorer> _idle = [];
        private readonly CellBinding _binding;

        public LoadedModel(KSccPipeline pipeline)
        {
            if (
                pipeline.Preparation is not [CategoricalToKeyTransformer featurizer]
                || featurizer.Columns.Any(column => column.Origin is not null)
            )
                throw new NotSupportedException(
                    "The model reads the slots of a vector, or has other steps than CategoricalToKey before its "
                        + "clusters. Score it with a prediction engine."
                );
            Pipeline = pipeline;
            _binding = new CellBinding(featurizer);
            _idle.Add(new TextRowScorer(pipeline));
        }

        public KSccPipeline Pipeline { get; }

        public KSccScore Score(object row)
        {
            var scorer = _idle.TryTake(out var idle) ? idle : new TextRowScorer(Pipeline);
            try
            {
                _binding.Fill(row, scorer.Cells);
                return scorer.Score();
            }
            finally
            {
                _idle.Add(scorer);
            }
        }
    }
}
