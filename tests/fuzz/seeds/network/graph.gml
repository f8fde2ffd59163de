Creator "none"
graph [
 directed 1
 node [ id 0 label "a &amp; b" ]
 node [ id 7 graphics [ x 1 ] ]
 edge [ source 0 target 7 value 2.5 ]
 edge [ source 7 target 0 value 1 ]
]
