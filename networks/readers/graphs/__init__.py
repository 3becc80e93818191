"""Reading the formats that describe a graph: GraphML, GML, SIF and the like. One module each."""
