using Earc.Native;

namespace Earc.Ilp;

/// <summary>Writes a model for another solver, whole or not at all.</summary>
internal static class ModelFile
{
    public static void Write(LinearModel model, string path)
    {
        string draft = Path.Combine(Path.GetDirectoryName(path) ?? "", $".earc-{Guid.NewGuid():N}.tmp");
        try
        {
            using (var file = new StreamWriter(draft, append: false, encoding: null, bufferSize: 1 << 16))
            {
                if (Path.GetExtension(path).Equals(".lp", StringComparison.OrdinalIgnoreCase))
                {
                    ModelWriter.WriteLp(model, file);
                }
                else
                {
                    ModelWriter.WriteMps(model, file);
                }
            }

            File.Move(draft, path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            string cause = failure switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "permission is denied",
                _ => failure.Message.Replace(Path.GetFullPath(draft), path, StringComparison.Ordinal),
            };
            throw new EarcException($"cannot write the model to {path}: {cause}", failure);
        }
    }
}
