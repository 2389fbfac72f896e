# The main manifest would read these before the loader had run. The type file needs the cmdlets' classes, and the
# time that both take is when the first command's code is compiled in the background.
# This file is staged in lib, because Compress-PSResource takes any .psd1 beside the manifest for the manifest.
@{
    ModuleVersion    = '1.0'
    TypesToProcess   = @('../BayesPS.Types.ps1xml')
    FormatsToProcess = @('../BayesPS.Format.ps1xml')
}
