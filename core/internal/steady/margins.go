package steady

// Margins are not negative where the field's equilibria are the model's.
func (f *Field) Margins(place []float64) []float64 {
	if f.margin.Is(1) {
		return nil
	}
	return f.evaluate(marginPart, place)[:1]
}

// MarginSlopes returns the gradient of one margin by the place.
func (f *Field) MarginSlopes(place []float64, margin int) []float64 {
	return f.evaluate(marginSlopePart, place)[margin*f.width:][:f.width]
}
