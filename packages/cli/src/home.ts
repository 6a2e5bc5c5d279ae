/** The folder of the built program. The launcher gives each bundle its `__dirname`. */
export const HOME = __dirname;
