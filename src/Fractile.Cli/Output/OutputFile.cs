namespace Fractile.Cli;

/// <summary>Replaces a file whole or not at all.</summary>
internal static class OutputFile
{
    /// <summary>Refuses, before any work, a place that can't take the file.</summary>
    public static void CheckPlace(string path)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw CommandException.Usage($"--output takes a file's name, and '{path}' is none.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw CommandException.Unusable($"Can't write '{path}': its folder doesn't exist.");
        }
    }

    public static bool IsSameFile(string first, string second) =>
        second.Length > 0 && string.Equals(Resolve(first), Resolve(second), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    public static void Replace(string path, Action<Stream> write, CancellationToken cancellationToken)
    {
        string target = Resolve(path);
        string draft = Path.Combine(Path.GetDirectoryName(target)!, $".fractile-{Path.GetRandomFileName()}");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            cancellationToken.ThrowIfCancellationRequested();
            File.Move(draft, target, overwrite: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw CommandException.Unusable($"Can't write '{path}', which is left as it was. {exception.Message.Replace(draft, path)}");
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    // Follows links in the file's name and in its folders.
    private static string Resolve(string path)
    {
        var file = new FileInfo(path);
        string full = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        return Path.GetDirectoryName(full) is { } folder ? Path.Combine(Resolve(folder), Path.GetFileName(full)) : full;
    }
}
