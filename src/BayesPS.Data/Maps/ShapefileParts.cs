using System.IO.Compression;

namespace BayesPS.Data.Maps;

/// <summary>The files that make up a shapefile, side by side in a folder or in a zip archive.</summary>
/// <param name="Stem">Their name without its extension.</param>
/// <param name="Read">The content of the part with an extension, or null if there is no such part.</param>
internal sealed record ShapefileParts(string Stem, Func<string, byte[]?> Read)
{
    /// <summary>The shapefile that this file is part of or holds; null if it is something else.</summary>
    public static ShapefileParts? Find(InputFile file)
    {
        if (file.IsZip)
        {
            return InArchive(file);
        }

        string extension = Path.GetExtension(file.Name).ToLowerInvariant();
        return extension is ".shp" or ".shx" or ".dbf" or ".prj" or ".cpg" ? InFolder(file) : null;
    }

    private static ShapefileParts InFolder(InputFile file)
    {
        string stem = Path.GetFileNameWithoutExtension(file.Name);
        return new(stem, ReadPart);

        byte[]? ReadPart(string extension)
        {
            string? path = new[] { extension, extension.ToUpperInvariant() }
                .Select(spelling => Path.ChangeExtension(file.Path, spelling))
                .FirstOrDefault(File.Exists);
            return path is null
                ? null
                : OutlineFile.ReadBytes(
                    new InputFile(path, null, file.Cancellation).Open(), stem + extension, file.Cancellation);
        }
    }

    private static ShapefileParts InArchive(InputFile file)
    {
        // macOS adds a file of metadata for each real one, under the same extension.
        string[] layers = WithArchive(file, archive => archive.Entries
            .Where(entry => entry.Name.EndsWith(".shp", StringComparison.OrdinalIgnoreCase))
            .Where(entry => !entry.Name.StartsWith("._", StringComparison.Ordinal))
            .Select(entry => entry.FullName)
            .ToArray());
        if (layers.Length != 1)
        {
            string problem = layers.Length == 0
                ? "the archive holds no .shp file. Unpack it, and name the file of borders."
                : $"the archive holds several shapefiles: {ColumnNames.List(layers)}. Unpack it, and name one.";
            throw OutlineFile.Invalid(file.Name, problem);
        }

        return new(
            Path.GetFileNameWithoutExtension(layers[0]),
            extension => WithArchive(file, archive => ReadPart(archive, Path.ChangeExtension(layers[0], extension))));

        byte[]? ReadPart(ZipArchive archive, string name)
        {
            var part = archive.Entries
                .FirstOrDefault(entry => entry.FullName.Equals(name, StringComparison.OrdinalIgnoreCase));
            return part is null ? null : OutlineFile.ReadBytes(part.Open(), name, file.Cancellation);
        }
    }

    private static T WithArchive<T>(InputFile file, Func<ZipArchive, T> read)
    {
        try
        {
            using var stream = file.OpenSeekable();
            using var archive = new ZipArchive(stream);
            return read(archive);
        }
        catch (InvalidDataException)
        {
            throw OutlineFile.Invalid(file.Name, "the archive is damaged or cut short. Fetch it again.");
        }
    }
}
