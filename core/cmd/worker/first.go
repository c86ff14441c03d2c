//go:build js && first

package main

import (
	"saltus/core/internal/catalog/first"
	"saltus/core/internal/worker"
)

func newWorker() *worker.Worker {
	return worker.NewFirst(first.Studies(), first.Views(), pulse)
}
