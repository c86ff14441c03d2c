package hybrid

import (
	"math"
	"slices"

	"saltus/core/internal/expr"
)

// timeScales bounds how fast a noisy model changes at a point. No unit of any variable enters.
type timeScales struct {
	// rate is the inverse of the drift's time scale, and spreading that of the noise.
	rate, spreading node
	// drift and variance give those of an expression, for each unit of time.
	drift, variance func(node) node
}

func (c *compiler) newTimeScales() timeScales {
	df, zero := c.diffusion, c.graph.Const(0)
	var alongNoises []func(node) node
	for _, factors := range df.factors {
		alongNoises = append(alongNoises, c.following(factors, 0))
	}
	s := timeScales{drift: c.following(df.drifts, 1), variance: func(n node) node {
		sum := zero
		for _, along := range alongNoises {
			sum = sum.Add(along(n).Mul(along(n)))
		}
		return sum
	}}
	s.rate, s.spreading = c.loopGain(df.drifts).Call(expr.Sqrt), c.loopGain(df.factors...)
	// Steps on a dyadic grid could keep time with a wave or a staircase, and see only one phase of it.
	expr.Walk(func(n node) {
		if (n.Op == expr.Sin || n.Op == expr.Cos || n.Op == expr.Floor) && c.flows(n) && n.Uses&expr.UsesBound == 0 {
			angle := n.Args[0]
			if n.Op == expr.Floor {
				angle = angle.Times(2 * math.Pi)
			}
			s.rate, s.spreading = s.rate.Max(s.drift(angle).Abs()), s.spreading.Max(s.variance(angle))
		}
	}, slices.Concat(df.drifts, slices.Concat(df.factors...), c.guardValues)...)
	return s
}

// loopGain estimates the square of the largest eigenvalue of some fields' Jacobians J, by the largest sum
// over j of |J[i][j] J[j][i]|. Roots count as constants, since they have a time scale of their own.
func (c *compiler) loopGain(fields ...[]node) node {
	roots, gain := map[node]node{}, c.graph.Const(0)
	hide := c.graph.Rewrite(func(n node, _ func(node) node) node {
		if !c.isRoot(n) || n.Uses&expr.UsesBound != 0 {
			return nil
		}
		c.roughCell(n.Args[0])
		standIn := c.program.Read(c.program.Cell())
		roots[standIn] = n
		return standIn
	})
	partials := make([]func(node) node, len(c.leaves))
	for j, leaf := range c.leaves {
		motion := map[node]node{leaf: c.graph.Const(1)}
		for _, past := range c.pasts {
			if variable, _ := past.Delayed(); variable == j {
				motion[past] = motion[leaf]
			}
		}
		partials[j] = c.graph.Along(motion)
	}
	for i := range c.leaves {
		row := c.graph.Const(0)
		for _, field := range fields {
			for j := range c.leaves {
				row = row.Add(partials[j](hide(field[i])).Mul(partials[i](hide(field[j]))).Abs())
			}
		}
		if !row.Is(0) {
			gain = gain.Max(row)
		}
	}
	return c.graph.Substitute(roots)(gain)
}
