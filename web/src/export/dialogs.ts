// Loaded when a plot's Data or Export is first pressed.
import { dataDialog } from "./data-dialog";
import { exportDialog } from "./export-dialog";

export const dialogs = { data: dataDialog, export: exportDialog };
