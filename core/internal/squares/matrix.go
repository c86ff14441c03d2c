package squares

import (
	"math"

	"saltus/core/internal/ode"
)

// Matrices are lists of columns.

func sqrt(v float64) float64 { return math.Sqrt(max(v, 0)) }

func length(v []float64) float64 { return sqrt(ode.Dot(v, v)) }

func addScaled(to []float64, factor float64, v []float64) {
	for i := range to {
		to[i] += float64(factor * v[i])
	}
}

func matrix(rows, columns int) [][]float64 {
	all, list := make([]float64, rows*columns), make([][]float64, columns)
	for j := range list {
		list[j] = all[j*rows:][:rows:rows]
	}
	return list
}

// triangle returns R of the columns' decomposition QR, by modified Gram–Schmidt, and destroys them.
func triangle(columns [][]float64) [][]float64 {
	r := matrix(len(columns), len(columns))
	for k, column := range columns {
		square := ode.Dot(column, column)
		if square < tiny {
			continue
		}
		r[k][k] = sqrt(square)
		for j := k + 1; j < len(columns); j++ {
			product := ode.Dot(column, columns[j])
			r[j][k] = product / r[k][k]
			addScaled(columns[j], -product/square, column)
		}
	}
	return r
}

// tiny is a square below which quotients may overflow.
const tiny = 1e-290

// orthogonalize turns the columns until they are at right angles, and returns the rotation. Their lengths are then
// the singular values. It is Hestenes' method, which gets the small ones right too.
func orthogonalize(columns [][]float64) (rotation [][]float64) {
	const mostSweeps, square = 40, 1e-15
	rotation = matrix(len(columns), len(columns))
	for j := range rotation {
		rotation[j][j] = 1
	}
	for sweep, turned := 0, true; turned && sweep < mostSweeps; sweep++ {
		turned = false
		for j, a := range columns {
			for k := j + 1; k < len(columns); k++ {
				b := columns[k]
				aa, bb, ab := ode.Dot(a, a), ode.Dot(b, b), ode.Dot(a, b)
				if min(aa, bb) < tiny || math.Abs(ab) <= square*sqrt(aa)*sqrt(bb) {
					continue
				}
				cotangent := (bb - aa) / (2 * ab)
				tangent := math.Copysign(1, cotangent) / (math.Abs(cotangent) + sqrt(1+float64(cotangent*cotangent)))
				cosine := 1 / sqrt(1+float64(tangent*tangent))
				turn(a, b, cosine, cosine*tangent)
				turn(rotation[j], rotation[k], cosine, cosine*tangent)
				turned = true
			}
		}
	}
	return rotation
}

func turn(a, b []float64, cosine, sine float64) {
	for i := range a {
		a[i], b[i] = float64(cosine*a[i])-float64(sine*b[i]), float64(sine*a[i])+float64(cosine*b[i])
	}
}
