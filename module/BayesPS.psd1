@{
    # These load in order. As a root module, the cmdlets would be loaded before the loader could choose their file.
    NestedModules        = @('BayesPS.Start.psm1', 'lib/BayesPS.TypesAndViews.psd1', 'BayesPS.Cmdlets.dll')
    ModuleVersion        = '1.1.0'
    GUID                 = '6f1d3c52-8a47-4be0-9c35-2d7e5b90a1f4'
    Author               = 'The BayesPS contributors'
    Copyright            = '(c) 2026 The BayesPS contributors. MIT licence.'
    Description          = 'Bayesian and likelihood statistics as cmdlets: compare groups, find changes, fit regressions, count species, analyse directions and map rates, from a CSV file or workbook to a report.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    # The build lists the cmdlets here.
    CmdletsToExport      = @()
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    PrivateData          = @{
        # The build puts the digest of the assemblies here. The loader refuses a second build in one process.
        Build  = ''
        PSData = @{
            Tags                     = @(
                'Statistics', 'Bayesian', 'MCMC', 'Regression', 'ABTesting', 'Benchmark', 'ChangePoint', 'Pester'
                'Spatial', 'Geostatistics', 'Biodiversity', 'Paleomagnetism', 'CSV', 'Excel', 'Report'
                'PSEdition_Core', 'Windows', 'Linux', 'MacOS'
            )
            License                  = 'MIT. The text is in LICENSE, and the libraries'' in THIRD-PARTY-NOTICES.txt.'
            RequireLicenseAcceptance = $false
            ReleaseNotes             = @'
1.1.0
- Compare groups, test runs and benchmarks, and find the points at which a series changed.
- Fit regressions from a formula, with group-level terms, predictions, effects and model comparison.
- Sample the spatial model's posterior, and write maps.
- Compute poles, tilt tests and diversity curves.
- A process's first command is quicker, because the assemblies are precompiled.
- Importing a second version into one process is refused. Start a new session after an update.
Scripts and saved fits from 1.0.0 still work. CHANGELOG.md lists every change, and the seeded results that moved.
'@
        }
    }
}
