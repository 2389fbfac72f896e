namespace BayesPS.Cmdlets;

/// <summary>A file that a command means to write.</summary>
/// <param name="Path">Its full path.</param>
/// <param name="Write">Writes its bytes to an empty stream, which can seek and read.</param>
internal sealed record OutputFile(string Path, Action<Stream> Write);
