using BayesPS.Data.Maps;
using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

// Reading -Outline, for the commands that predict and those that draw.
public abstract partial class BayesCmdlet
{
    private protected OutlineSource ReadOutline(string path, string[] regionProperties)
    {
        string[] files = [.. ProviderPaths.Existing(this, [path], null)];
        Refuse(files.Length > 1, $"-Outline takes one file, but {files.Length} match '{path}'.");
        string name = Path.GetFileName(files[0]);
        var warnings = new List<string>();
        var features = Run(
            $"Reading {name}", _ => OutlineFile.Read(files[0], regionProperties, warnings.Add, Cancellation));
        warnings.ForEach(WriteWarning);
        return new(name, features.ConvertAll(feature => new OutlineRegion(feature.Name, feature.Polygons)));
    }
}
