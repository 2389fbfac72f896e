@{
    'BayesPS.VmfSummary'              = 'Observations', 'Declination:F1', 'Inclination:F1', 'R=ResultantLength:F4',
        'Precision', 'Kappa', 'Alpha95', 'Fisherian'
    'BayesPS.VmfSummary#Place'        = 'Observations', 'Latitude:F3', 'Longitude:F3', 'R=ResultantLength:F4',
        'Precision', 'Kappa', 'Alpha95', 'Fisherian'
    'BayesPS.VmfAxisSummary'          = 'Observations', 'Declination:F1', 'Inclination:F1', 'Kappa', 'Alpha95',
        'Tau1=Eigenvalue1:F3', 'Tau2=Eigenvalue2:F3', 'Tau3=Eigenvalue3:F3'
    'BayesPS.VmfAxisSummary#Place'    = 'Observations', 'Latitude:F3', 'Longitude:F3', 'Kappa', 'Alpha95',
        'Tau1=Eigenvalue1:F3', 'Tau2=Eigenvalue2:F3', 'Tau3=Eigenvalue3:F3'
    'BayesPS.VmfInclinationSummary'   = 'Observations', 'Inclination:F1', 'Lower:F1', 'Upper:F1', 'Kappa', 'Alpha95',
        'ArithmeticMean:F1'
    'BayesPS.VmfTiltCorrected'        = 'Declination:F1', 'Inclination:F1', 'GeographicDeclination:F1',
        'GeographicInclination:F1'
    'BayesPS.VmfCommonPolarity'       = 'Declination:F1', 'Inclination:F1', 'Flipped'
    'BayesPS.VmfCommonPolarity#Place' = 'Latitude:F1', 'Longitude:F1', 'Flipped'
    'BayesPS.VmfPole'                 = 'Latitude:F1', 'Longitude:F1', 'Dp:F1', 'Dm:F1', 'Paleolatitude:F1',
        'InputDeclination:F1', 'InputInclination:F1'
    'BayesPS.VmfFoldTest'             = 'Observations', 'Unfolding:F1', 'Lower:F1', 'Upper:F1',
        'kBefore=GeographicPrecision', 'kAfter=TiltCorrectedPrecision', '<Verdict'
    'BayesPS.VmfMixtureFit'           = 'Observations', 'Clusters:F2', 'Outliers', 'Kappa', 'Alpha', 'Declination:F1',
        'Inclination:F1', 'Converged'
    'BayesPS.VmfClusterSummary'       = 'Cluster', 'Size', 'Probability:F3', 'Declination:F1', 'Inclination:F1', 'Cone'
    'BayesPS.VmfClusterSummary#Place' = 'Cluster', 'Size', 'Probability:F3', 'Latitude:F3', 'Longitude:F3', 'Cone'
    'BayesPS.VmfClusterMember'        = 'Index', 'Cluster', 'Probability:F3', 'Outlier',
        'ObservedDec=ObservedDeclination:F1', 'ObservedInc=ObservedInclination:F1', 'Declination:F1', 'Inclination:F1'
    'BayesPS.VmfClusterMember#Place'  = 'Index', 'Cluster', 'Probability:F3', 'Outlier',
        'ObservedLat=ObservedLatitude:F3', 'ObservedLon=ObservedLongitude:F3', 'Latitude:F3', 'Longitude:F3'
    'BayesPS.VmfDensity'              = 'ObservedDeclination:F1', 'ObservedInclination:F1', 'Density'
    'BayesPS.VmfDensity#Place'        = 'ObservedLatitude:F3', 'ObservedLongitude:F3', 'Density'
    'BayesPS.VmfDirection'            = 'Declination:F2', 'Inclination:F2', 'X:F4', 'Y:F4', 'Z:F4'
    'BayesPS.VmfDirection#Place'      = 'Latitude:F3', 'Longitude:F3', 'X:F4', 'Y:F4', 'Z:F4'
    'BayesPS.VmfMeanTest'             = @(
        @{
            Label = 'Samples'
            Expression = '$_.Reference -ceq ''Reference'' ?
                "$($_.ReferenceObservations) vs $($_.DifferenceObservations)" :
                "$($_.Reference) vs $($_.Difference)"'
        }
        'Alpha:G4', 'BayesFactor', 'P(Same)=ProbabilitySame:F3', 'Angle:F1', 'Critical=CriticalAngle:F1', 'WatsonP:G2',
        'BootP=BootstrapP:G2', '<Class=ReversalClass'
    )
}
