/** The first two fields of a JSON model. */
export const FORMAT = "ritzlp-model";
export const VERSION = 1;
