namespace BayesPS.Cmdlets;

/// <summary>What stat(2) tells of a file and .NET does not. PowerShell gives it as an item's UnixStat.</summary>
/// <param name="IsPipeOrDevice">Whether it is anything but a regular file or a folder.</param>
/// <param name="HasOtherNames">Whether it has hard links.</param>
/// <param name="Owner">Its user and group.</param>
internal sealed record UnixStatus(bool IsPipeOrDevice, bool HasOtherNames, string Owner)
{
    /// <summary>Null on Windows, and where there is no file.</summary>
    public static UnixStatus? Of(PSCmdlet cmdlet, string path)
    {
        if (OperatingSystem.IsWindows() || !File.Exists(path))
        {
            return null;
        }

        if (ProviderPaths.Item(cmdlet, path).Properties["UnixStat"]?.Value is not { } status)
        {
            return null;
        }

        var fields = PSObject.AsPSObject(status).Properties;
        return new(
            IsPipeOrDevice: $"{fields["ItemType"].Value}" is not ("File" or "Directory"),
            HasOtherNames: LanguagePrimitives.ConvertTo<long>(fields["HardlinkCount"].Value) > 1,
            Owner: $"{fields["UserId"].Value}:{fields["GroupId"].Value}");
    }
}
