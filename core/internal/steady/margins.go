package steady

// Margin is not negative where the field's equilibria are the model's. It is 1 without switches.
func (f *Field) Margin(place []float64) float64 { return f.evaluate(marginPart, place)[0] }

// MarginSlopes returns its gradient by the place.
func (f *Field) MarginSlopes(place []float64) []float64 { return f.evaluate(marginSlopePart, place) }
