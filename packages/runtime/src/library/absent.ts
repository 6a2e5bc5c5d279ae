import type { OdslError } from '@odsl/model';
import { hosted, notYet } from '../problems.js';
import type { Kind } from '../values/value.js';

// The names that the vendor's manual documents but this version does not run, so that each gets an error that says so.

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

const HOSTED_FUNCTIONS = words(`
  AIAgent AIAssistant AITool Alert AlertRecord ApprovalGroup AutomationBuilder AutomationTarget Batch BuildGroup Composition
  Documentation DocumentationLink DynamicReport ExportGroup Extension FeaturePolicy FixedReport Group Index
  InsightReport Message metric MetricTimeSeries Policy Process QualityGroup Queue Report ReportCreator Secret
  Subscription SystemAlert SystemAlertMessage SystemAlertRecord TargetGroup Task getDataset getDatasetDelivery
  isDatasetComplete TimeOfDay WidgetReport`);

/** The manual lists these functions, but does not say what they do. */
const UNDEFINED_FUNCTIONS = words(`
  formatDateLocale formatDatesWithLocale formatHarvestDates formatInteger formatListValues formatNumericValues formatValue
  formatValues toPropertySet Link`);

const HOSTED_SERVICES = words(`
  alert alertrecord automation automationlog automationtarget azfile azure batch critical currency dashboard dataset
  dataset_delivery dataset_feed documentation exec extension extractor group index kafka message metric policy process
  queue queuelog report reportconfig scriptlog secret subscription task tenant user`);

const UNIMPLEMENTED_SERVICES = words(`
  curve action workflow memory ods gzip html dhtml pdf ftp s3`);

const UNIMPLEMENTED_MEMBERS: Partial<Record<Kind, ReadonlySet<string>>> = {
  Contract: words('next previous within overlaps immediatelyAfter immediatelyBefore scalarValue'),
  Number: words('setPrecisionScale setPrecisionRoundingMode'),
  Object: words('add'),
  List: words('name description'),
};

export const ABSENT_SERVICES: readonly string[] = [...UNIMPLEMENTED_SERVICES, ...HOSTED_SERVICES];

export function absentFunction(name: string): OdslError | undefined {
  if (HOSTED_FUNCTIONS.has(name)) return hosted(`The function ${name}`);
  return UNDEFINED_FUNCTIONS.has(name)
    ? notYet(`The function ${name}`, "The vendor's manual does not say what it does. Define it with `function`.")
    : undefined;
}

export function absentService(name: string): OdslError | undefined {
  if (HOSTED_SERVICES.has(name)) return hosted(`The ${name} service`);
  return UNIMPLEMENTED_SERVICES.has(name) ? notYet(`The ${name} service`) : undefined;
}

export function absentMember(kind: Kind, name: string): OdslError | undefined {
  return UNIMPLEMENTED_MEMBERS[kind]?.has(name) || name === 'links' ? notYet(`${kind}.${name}`) : undefined;
}
