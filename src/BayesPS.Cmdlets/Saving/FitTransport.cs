using System.IO.Compression;

namespace BayesPS.Cmdlets;

/// <summary>
/// Carries a fit across jobs, remoting and Export-Clixml. PowerShell copies only properties, so the module's type file
/// gives each fit a hidden one that holds its saved form, and this converter rebuilds the fit from that.
/// </summary>
public sealed class FitTransport : PSTypeConverter
{
    /// <summary>The name of the hidden property.</summary>
    public const string PropertyName = "BayesPSSavedFit";

    /// <summary>The types that are carried whole.</summary>
    public static Type[] GetCarriedTypes() => [.. ResultKinds.RowTypes];

    /// <summary>The hidden property's value: the compressed fit, and any notes that the user added to it.</summary>
    public static byte[] Pack(PSObject fit)
    {
        ArgumentNullException.ThrowIfNull(fit);
        var cells = fit.Properties.OfType<PSNoteProperty>().Select(note => (note.Name, (object?)note.Value));
        var notes = OpenRow.Create(null, cells);
        using var packed = new MemoryStream();
        using (var writer = new BinaryWriter(new DeflateStream(packed, CompressionLevel.Fastest)))
        {
            writer.Write(notes.Properties.Any() ? PSSerializer.Serialize(notes) : "");
            FitFile.Write(writer.BaseStream, [((IResultRow)fit.BaseObject).Carried], CancellationToken.None);
        }

        return packed.ToArray();
    }

    /// <inheritdoc/>
    public override bool CanConvertFrom(PSObject sourceValue, Type destinationType) => Packed(sourceValue) is not null;

    /// <inheritdoc/>
    public override bool CanConvertFrom(object sourceValue, Type destinationType) =>
        sourceValue is PSObject wrapped && CanConvertFrom(wrapped, destinationType);

    /// <inheritdoc/>
    public override object ConvertFrom(
        PSObject sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase)
    {
        object fit = Revive(sourceValue).BaseObject;
        return destinationType.IsInstanceOfType(fit)
            ? fit
            : throw new PSInvalidCastException($"This is a {fit.GetType().Name}, not a {destinationType.Name}.");
    }

    /// <inheritdoc/>
    public override object ConvertFrom(
        object sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase) =>
        ConvertFrom(PSObject.AsPSObject(sourceValue), destinationType, formatProvider, ignoreCase);

    /// <inheritdoc/>
    public override bool CanConvertTo(object sourceValue, Type destinationType) => false;

    /// <inheritdoc/>
    public override object ConvertTo(
        object sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase) =>
        throw new NotSupportedException();

    /// <summary>
    /// The live fit in an object that was deserialised before the module was imported; any other object as it is.
    /// </summary>
    internal static PSObject Revive(PSObject item)
    {
        if (Packed(item) is not { } packed)
        {
            return item;
        }

        using var reader = new BinaryReader(new DeflateStream(new MemoryStream(packed), CompressionMode.Decompress));
        string notes = reader.ReadString();
        using var saved = new MemoryStream();
        reader.BaseStream.CopyTo(saved);
        var fit = PSObject.AsPSObject(DefaultView.Apply(FitFile.Read(saved.ToArray(), "The deserialised fit")[0]));
        if (notes.Length == 0)
        {
            return fit;
        }

        foreach (var note in PSObject.AsPSObject(PSSerializer.Deserialize(notes)).Properties)
        {
            fit.Properties.Add(new PSNoteProperty(note.Name, note.Value));
        }

        return fit;
    }

    private static byte[]? Packed(PSObject? item) =>
        item?.BaseObject is PSCustomObject && item.Properties[PropertyName]?.Value is { } value
            ? PSObject.AsPSObject(value).BaseObject as byte[]
            : null;
}
