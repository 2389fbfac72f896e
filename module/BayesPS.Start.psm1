# Runs this copy's own loader. Import-Module would run that of whichever version the process loaded first.
try {
    $loader = [Reflection.Assembly]::LoadFile("$PSScriptRoot/BayesPS.Loader.dll")
    $loader.CreateInstance('BayesPS.Loader.ModuleInitializer').OnImport()
}
catch [InvalidOperationException] {
    throw [Management.Automation.ErrorRecord]::new($_.Exception, 'AnotherVersionLoaded', 'ResourceExists', $null)
}
