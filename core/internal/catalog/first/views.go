package first

import (
	"saltus/core/internal/plot"
	"saltus/core/internal/views/phase"
	"saltus/core/internal/views/series"
)

// Views lists those of the first plot.
func Views() []plot.View {
	return []plot.View{
		phase.View(),
		series.View(),
	}
}
