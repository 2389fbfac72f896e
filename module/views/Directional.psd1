@{
    'BayesPS.VmfSummary'              = 'Observations', 'Declination:F1', 'Inclination:F1', 'ResultantLength:F4', 'Precision', 'Kappa', 'Alpha95'
    'BayesPS.VmfSummary#Place'        = 'Observations', 'Latitude:F3', 'Longitude:F3', 'ResultantLength:F4', 'Precision', 'Kappa', 'Alpha95'
    'BayesPS.VmfMixtureFit'           = 'Observations', 'Clusters:F2', 'Outliers', 'Kappa', 'Alpha', 'Declination:F1', 'Inclination:F1', 'Converged'
    'BayesPS.VmfClusterSummary'       = 'Cluster', 'Size', 'Probability:F3', 'Declination:F1', 'Inclination:F1', 'Cone'
    'BayesPS.VmfClusterSummary#Place' = 'Cluster', 'Size', 'Probability:F3', 'Latitude:F3', 'Longitude:F3', 'Cone'
    'BayesPS.VmfClusterMember'        = 'Index', 'Cluster', 'Probability:F3', 'Outlier', 'ObservedDec=ObservedDeclination:F1', 'ObservedInc=ObservedInclination:F1', 'Declination:F1', 'Inclination:F1'
    'BayesPS.VmfClusterMember#Place'  = 'Index', 'Cluster', 'Probability:F3', 'Outlier', 'ObservedLat=ObservedLatitude:F3', 'ObservedLon=ObservedLongitude:F3', 'Latitude:F3', 'Longitude:F3'
    'BayesPS.VmfDensity'              = 'ObservedDeclination:F1', 'ObservedInclination:F1', 'Density'
    'BayesPS.VmfDensity#Place'        = 'ObservedLatitude:F3', 'ObservedLongitude:F3', 'Density'
    'BayesPS.VmfDirection'            = 'Declination:F2', 'Inclination:F2', 'X:F4', 'Y:F4', 'Z:F4'
    'BayesPS.VmfDirection#Place'      = 'Latitude:F3', 'Longitude:F3', 'X:F4', 'Y:F4', 'Z:F4'
    'BayesPS.VmfMeanTest'             = @(
        @{ Label = 'Samples'; Expression = '$_.Reference -ceq ''Reference'' ? "$($_.ReferenceObservations) vs $($_.DifferenceObservations)" : "$($_.Reference) vs $($_.Difference)"' }
        'Alpha:G4', 'BayesFactor', 'P(Same)=ProbabilitySame:F3', 'Angle:F1', 'Critical=CriticalAngle:F1', 'WatsonP:G2', '<Class=ReversalClass'
    )
}
