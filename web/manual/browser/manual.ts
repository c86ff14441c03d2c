// The script of the manual's pages. They read well without it.
import { offerPlots } from "./live";
import { followOutline } from "./outline";
import { offerSearch } from "./search";

offerSearch();
offerPlots();
followOutline();
