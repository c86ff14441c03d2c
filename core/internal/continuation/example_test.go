package continuation_test

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"saltus/core/internal/continuation"
)

// The equilibria of a stock under a quota, x' = x (1 - x) - h, meet in a fold at h = 1/4.
func ExampleSystem() {
	stock := continuation.System{
		Unknowns: []continuation.Range{continuation.Free(1), continuation.Within(0.09, 1)},
		Equations: func(u, residual []float64, jacobian *mat.Dense) error {
			x, h := u[0], u[1]
			residual[0] = x*(1-x) - h
			jacobian.SetRow(0, []float64{1 - 2*x, -1})
			return nil
		},
		Tests: []continuation.Test{continuation.Turning("fold", 1)},
	}
	branch, err := stock.Trace(context.Background(), []float64{0.8, 0.15}, func(p *continuation.Solution) bool {
		if p.Zero != nil {
			fmt.Printf("%s at %.6f\n", p.Zero.Name, p.Values)
		}
		return true
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, end := range branch.Ends {
		fmt.Printf("ends at %.6f because %s\n", end.At.Values, end.Because())
	}
	// Output:
	// fold at [0.500000 0.250000]
	// ends at [0.900000 0.090000] because it leaves the range
	// ends at [0.100000 0.090000] because it leaves the range
}
