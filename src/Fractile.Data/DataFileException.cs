namespace Fractile.Data;

/// <summary>A file or query can't be read as asked. The message says what is wrong, where, and what to do.</summary>
public sealed class DataFileException : Exception
{
    /// <summary>Creates the exception with a message for the user.</summary>
    internal DataFileException(string message)
        : base(message)
    {
    }

    /// <summary>Creates the exception with a message for the user and the failure behind it.</summary>
    internal DataFileException(string message, Exception? innerException)
        : base(message, innerException)
    {
    }

    /// <summary>The fault is a name that no column has, not the file's content.</summary>
    internal bool IsUnknownColumn { get; init; }
}
