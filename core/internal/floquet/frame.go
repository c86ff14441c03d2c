package floquet

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"saltus/core/internal/linear"
	"saltus/core/internal/ode"
)

// Frame is a set of orthonormal vectors that matrices carry along.
type Frame struct {
	// Logs has the logarithm of how much the last matrix stretched each vector, at right angles to
	// those before it.
	Logs []float64

	vectors [][]float64
	// triangle[j] has the image of vector j in terms of the new vectors up to j.
	triangle     [][]float64
	image, terms []float64
}

// axes returns the frame of the n axes.
func axes(n int) *Frame {
	f := &Frame{Logs: make([]float64, n), image: make([]float64, n), terms: make([]float64, n)}
	for i := range n {
		f.vectors, f.triangle = append(f.vectors, make([]float64, n)), append(f.triangle, make([]float64, n))
		f.vectors[i][i] = 1
	}
	return f
}

// NewFrame returns one of n vectors that lie in no invariant face.
func NewFrame(n int) *Frame {
	f := axes(n)
	for i := range n {
		for j := range n {
			f.image[j] = math.Sin(float64((i*n + j + 1) * (i*n + j + 1)))
		}
		f.settle(i, 0)
	}
	return f
}

// cancelled is the share of its terms below which a sum is mere rounding.
const cancelled = 1e-13

// Carry applies a matrix, given row after row.
func (f *Frame) Carry(matrix []float64) { f.carry(matrix, 0) }

// Jump is Carry for a matrix that is exact but for rounding, and may flatten a direction altogether.
func (f *Frame) Jump(matrix []float64) { f.carry(matrix, cancelled) }

func (f *Frame) carry(matrix []float64, noise float64) {
	n := len(f.Logs)
	for i, vector := range f.vectors {
		for k := range n {
			row := matrix[k*n:][:n]
			f.image[k], f.terms[k] = ode.LongDot(row, vector), 0
			for j := 0; noise > 0 && j < n; j++ {
				f.terms[k] += math.Abs(row[j] * vector[j])
			}
		}
		f.settle(i, noise)
	}
}

// settle makes what is new in the image into vector i.
func (f *Frame) settle(i int, noise float64) {
	clear(f.triangle[i])
	length, lost := f.project(i, f.triangle[i], noise), true
	for k, value := range f.image {
		lost = lost && math.Abs(value) <= noise*f.terms[k]
	}
	if lost {
		length = 0
	}
	f.triangle[i][i], f.Logs[i] = length, math.Log(length)
	// A direction that was flattened is replaced by any other. Some axis has this much left.
	for k := 0; lost && k < len(f.image); k++ {
		clear(f.image)
		f.image[k] = 1
		length = f.project(i, make([]float64, i), 0)
		lost = length*length*float64(len(f.image)) < 0.5
	}
	for k, value := range f.image {
		f.vectors[i][k] = value / length
	}
}

// mostPasses of Gram-Schmidt, which each gain 16 digits, cover the whole range of a float64.
const mostPasses = 40

// project takes the first count vectors out of the image, adds their shares, and returns the length
// left. Gram-Schmidt is repeated until little more cancels. Unlike reflections, it keeps the digits
// of a coordinate that is far smaller than the others, as a rare species' is. The sizes of the terms
// matter only if there is noise.
func (f *Frame) project(count int, shares []float64, noise float64) float64 {
	length := floats.Norm(f.image, 2)
	for pass, before := 0, math.Inf(1); count > 0 && pass < mostPasses && (pass < 2 || length < before/2); pass++ {
		for j, vector := range f.vectors[:count] {
			share := ode.LongDot(vector, f.image)
			shares[j] += share
			ode.SubtractScaled(f.image, share, vector)
			for k := 0; noise > 0 && k < len(vector); k++ {
				f.terms[k] += math.Abs(share * vector[k])
			}
		}
		before, length = length, floats.Norm(f.image, 2)
	}
	return length
}

// LogDeterminant returns the logarithm of the size of that of a jump's n × n matrix, which is minus
// infinity if it is singular but for rounding.
func LogDeterminant(n int, matrix []float64) float64 {
	if !linear.Finite(matrix) {
		return math.NaN()
	}
	// A variable that the jump leaves alone, or on which no other depends, adds a factor of 1.
	var involved []int
	for i := range n {
		var row, column bool
		for j := range n {
			row, column = row || j != i && matrix[i*n+j] != 0, column || j != i && matrix[j*n+i] != 0
		}
		if row && column || matrix[i*n+i] != 1 {
			involved = append(involved, i)
		}
	}
	minor := make([]float64, 0, len(involved)*len(involved))
	for _, i := range involved {
		for _, j := range involved {
			minor = append(minor, matrix[i*n+j])
		}
	}
	f := axes(len(involved))
	f.Jump(minor)
	return floats.Sum(f.Logs)
}
