package spectrum

import (
	"saltus/core/internal/plot"
	"saltus/core/internal/studies/spectrum"
)

func page() plot.Page {
	windows := []plot.Entry{
		{Value: "hann", Caption: "Hann"}, {Value: "hamming", Caption: "Hamming"},
		{Value: "blackman", Caption: "Blackman"}, {Value: "rectangular", Caption: "rectangular"},
	}
	return plot.Page{
		Question: plot.WhatHappens, When: plot.WithReturns,
		Hint:  "A cycle gives sharp peaks at the multiples of one frequency; chaos gives a broad band.",
		Shape: plot.Wide, Zooms: []plot.Direction{plot.Across},
		Tools: []plot.Tool{
			{Option: spectrum.Variable, Label: "of", Name: "Variable of the spectrum"},
			{Option: spectrum.Window, Label: "window", Name: "Window", Entries: windows},
			{Option: spectrum.Length, Label: "samples", Name: "Number of samples"},
			{Option: spectrum.Spacing, Label: "spacing", Name: "Spacing of the samples"},
			{Option: spectrum.Skip, Label: "from time", Name: "Time of the first sample"},
		},
	}
}
