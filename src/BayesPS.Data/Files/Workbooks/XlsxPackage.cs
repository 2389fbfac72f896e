using System.IO.Compression;
using System.Xml;

namespace BayesPS.Data;

/// <summary>
/// The zip archive of an xlsx file. Its parts may have any names, and are found by their relationships.
/// </summary>
internal sealed class XlsxPackage : IDisposable
{
    private readonly ZipArchive archive;
    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);

    public XlsxPackage(Stream stream, string fileName)
    {
        archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.FileBytes)
        {
            throw Limits.FileTooLarge(fileName);
        }

        foreach (var entry in archive.Entries)
        {
            parts.TryAdd(Resolve("", entry.FullName), entry);
        }
    }

    public bool Has(string part) => parts.ContainsKey(part);

    public Stream Open(string part) => parts[part].Open();

    public XmlReader OpenXml(string part) =>
        XmlReader.Create(Open(part), new() { CloseInput = true, IgnoreComments = true, CheckCharacters = false });

    /// <summary>Gives the part's reader at the start of each of its elements.</summary>
    public IEnumerable<XmlReader> Elements(string part)
    {
        using var xml = OpenXml(part);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml;
            }
        }
    }

    /// <summary>What a part refers to; the package's own relationships are those of the part "".</summary>
    public List<Relationship> RelationshipsOf(string part)
    {
        string folder = part[..(part.LastIndexOf('/') + 1)];
        string listing = $"{folder}_rels/{part[folder.Length..]}.rels";
        var found = new List<Relationship>();
        foreach (var element in Has(listing) ? Elements(listing) : [])
        {
            if (element.GetAttribute("Target") is { } target && element.GetAttribute("Type") is { } type)
            {
                string kind = type[(type.LastIndexOf('/') + 1)..];
                found.Add(new(element.GetAttribute("Id"), kind, Resolve(folder, target)));
            }
        }

        return found;
    }

    public void Dispose() => archive.Dispose();

    private static string Resolve(string folder, string target)
    {
        target = Uri.UnescapeDataString(target).Replace('\\', '/');
        string path = target.StartsWith('/') ? target : folder + target;
        var segments = new List<string>();
        foreach (string segment in path.Split('/'))
        {
            if (segment == ".." && segments.Count > 0)
            {
                segments.RemoveAt(segments.Count - 1);
            }
            else if (segment is not ("" or "." or ".."))
            {
                segments.Add(segment);
            }
        }

        return string.Join('/', segments);
    }

    /// <summary>A reference to another part, whose kind is the last word of its type, such as worksheet.</summary>
    public sealed record Relationship(string? Id, string Kind, string Part);
}
