package curves

import "context"

// addEquilibria follows the bifurcations of equilibria.
func addEquilibria(ctx context.Context, p *picture) error {
	p.progress(equilibriaShare)
	return ctx.Err()
}
