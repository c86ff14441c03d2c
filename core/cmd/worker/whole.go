//go:build js && !first

package main

import (
	"saltus/core/internal/catalog"
	"saltus/core/internal/worker"
)

func newWorker() *worker.Worker {
	return worker.New(catalog.Studies(), catalog.Views(), pulse)
}
