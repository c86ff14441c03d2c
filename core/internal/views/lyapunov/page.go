package lyapunov

import "saltus/core/internal/plot"

func page() plot.Page {
	return plot.Page{
		Question: plot.IsItStable,
		Hint:     "How fast neighbouring motions part. A positive exponent means chaos.", Shape: plot.Strip,
	}
}
