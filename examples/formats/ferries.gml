Creator "a text editor"
graph [
  label "Ferries on the Baltic"
  directed 0
  node [ id 1 label "Stockholm" Latitude 59.33 Longitude 18.07 ]
  node [ id 2 label "Turku" Latitude 60.45 Longitude 22.27 ]
  node [ id 3 label "Helsinki" Latitude 60.17 Longitude 24.94 ]
  node [ id 4 label "Tallinn" Latitude 59.44 Longitude 24.75 ]
  node [ id 5 label "Gda&#324;sk" Latitude 54.35 Longitude 18.65 graphics [ fill "#ffe9b3" ] ]
  edge [ source 1 target 2 ]
  edge [ source 1 target 3 ]
  edge [ source 1 target 4 ]
  edge [ source 3 target 4 label "2 hours" ]
  edge [ source 1 target 5 graphics [ style "dashed" ] ]
]
