package squares

import "saltus/core/internal/ode"

// Problem is a sum of squares to make least.
type Problem struct {
	// At returns nil where there are no residuals. An error ends the search.
	At func(x []float64) (*Point, error)
	// Outliers gives for each residual the size beyond which it is taken to lie on the wrong side of a jump. It is
	// nil if there are no jumps.
	Outliers func(*Point) []float64
	// Lower and Upper may be infinite.
	Lower, Upper []float64
	// Sizes are positive. They stand in for the size of an unknown that is near 0.
	Sizes []float64
	// Norm is the length of the values that the residuals are differences of.
	Norm float64
	// Noise is the relative error of those values, and Blur that of the slopes.
	Noise, Blur float64
}

// Point has the residuals at some values of the unknowns.
type Point struct {
	X, Residuals []float64
	// Slopes has a column for each unknown.
	Slopes [][]float64
	// Fences keep their places in the list from one point to the next.
	Fences []Fence
}

// Fence is a smooth function of the unknowns. The residuals are smooth while it stays between Low and High.
type Fence struct {
	Value, Low, High float64
	Slopes           []float64
	// Margin is the distance to keep from both, which covers the error of Value.
	Margin float64
	// Rows has, for Low and for High, the first of the residuals that jump there and the one after the last.
	Rows [2][2]int
}

// Sum is that of the squared residuals.
func (p *Point) Sum() float64 { return ode.Dot(p.Residuals, p.Residuals) }

// Uncertainty is by how much a sum may be off through Noise.
func (p *Problem) Uncertainty(sum float64) float64 {
	noise := float64(p.Noise * p.Norm)
	return noise * (float64(2*sqrt(sum)) + noise)
}
