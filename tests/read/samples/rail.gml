Creator "a text editor"
graph [
  directed 1
  node [ id 1 label "Zürich" ]
  node [ id 2 label "Gen&#232;ve" ]
  node [ id 3 label "Basel SBB" ]
  edge [ source 1 target 2 label "à 2 h" ]
  edge [ source 2 target 3 ]
  edge [ source 3 target 1 ]
]
