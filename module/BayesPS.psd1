@{
    RootModule           = 'BayesPS.Cmdlets.dll'
    # The loader comes first: it sets up the private load context that the cmdlets need.
    NestedModules        = @('BayesPS.Loader.dll')
    ModuleVersion        = '1.0.0'
    GUID                 = '6f1d3c52-8a47-4be0-9c35-2d7e5b90a1f4'
    Author               = 'The BayesPS contributors'
    Copyright            = '(c) 2026 The BayesPS contributors. MIT licence.'
    Description          = 'Bayesian and likelihood statistics as cmdlets: censored categorical reports, normal means, species sampling, directions on the sphere and spatial GLMMs.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    # The type file names classes of this assembly, and is read before the root module loads.
    RequiredAssemblies   = @('BayesPS.Cmdlets.dll')
    TypesToProcess       = @('BayesPS.Types.ps1xml')
    FormatsToProcess     = @('BayesPS.Format.ps1xml')
    # The build lists the cmdlets here.
    CmdletsToExport      = @()
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    PrivateData          = @{
        PSData = @{ Tags = @('Statistics', 'Bayesian', 'MCMC', 'Spatial', 'Windows', 'Linux', 'MacOS') }
    }
}
