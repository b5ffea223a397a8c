// The stops of the course, with the answers that the page is not given.

import { readdirSync } from "node:fs";
import { readChapter } from "../../www/course/read.ts";

const FOLDER = "www/course/chapters";

export const stops = readdirSync(FOLDER)
  .sort()
  .flatMap((file) => readChapter(`${FOLDER}/${file}`).stops);

export const exercises = stops.filter(({ goals }) => goals);
