package curves

import "context"

// addCycles follows the bifurcations of cycles.
func addCycles(ctx context.Context, _ *picture) error { return ctx.Err() }
