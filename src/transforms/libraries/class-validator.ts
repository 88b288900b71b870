import type { RuleSpec, Validating, ValueKind } from "../record/input.js";
import { defineLibrary } from "../record/library.js";

export type ValidatorOption =
  | "each"
  | "groups"
  | "validateIf"
  | "whitelist"
  | "forbidNonWhitelisted"
  | "skipMissingProperties"
  | "skipUndefinedProperties"
  | "skipNullProperties";

/** Rules that reject absent values. The lists of names are by the position of their options. */
function checks(accepts: readonly ValueKind[] | "listed", ...names: string[]): Record<string, RuleSpec> {
  const rule = (optionsAt: number): RuleSpec => ({ role: "check", accepts, absent: "rejects", optionsAt });
  return Object.fromEntries(names.flatMap((list, at) => (list.match(/\w+/g) ?? []).map((name) => [name, rule(at)])));
}

export const validating: Validating<ValidatorOption> = {
  rules: {
    ...checks(
      ["string"],
      `IsString IsAscii IsBIC IsBase32 IsBase58 IsBooleanString IsBtcAddress IsCreditCard IsDataURI IsEAN IsEthereumAddress
       IsFirebasePushId IsFullWidth IsHSL IsHalfWidth IsHexColor IsHexadecimal IsISIN IsISO31661Alpha2 IsISO31661Alpha3
       IsISO31661Numeric IsISO4217CurrencyCode IsISO6391 IsISRC IsJSON IsJWT IsLatLong IsLocale IsLowercase IsMACAddress IsMagnetURI
       IsMilitaryTime IsMimeType IsMongoId IsMultibyte IsOctal IsPort IsRFC3339 IsSemVer IsSurrogatePair IsTimeZone IsUppercase
       IsVariableWidth IsBase64 IsDateString IsIBAN`,
      `Contains NotContains IsAlpha IsAlphanumeric IsCurrency IsDecimal IsEmail IsFQDN IsHash IsIP IsISBN IsISO8601 IsISSN
       IsIdentityCard IsNumberString IsPassportNumber IsPhoneNumber IsPostalCode IsRgbColor IsStrongPassword IsTaxId IsUUID IsUrl
       Matches MaxLength MinLength IsMobilePhone`,
      "IsByteLength Length",
    ),
    ...checks(["number"], "IsInt IsPositive IsNegative", "IsNumber Min Max IsDivisibleBy"),
    ...checks(["boolean"], "IsBoolean"),
    ...checks(["Date"], "IsDate", "MinDate MaxDate"),
    ...checks(["array"], "IsArray ArrayNotEmpty ArrayUnique", "ArrayContains ArrayNotContains ArrayMinSize ArrayMaxSize"),
    ...checks(["object", "Date"], "IsObject IsNotEmptyObject"),
    ...checks(["object", "Date", "array"], "", "IsInstance"),
    ...checks(["number", "string"], "IsLatitude IsLongitude"),
    ...checks(["number", "string", "boolean"], "", "IsEnum"),
    IsIn: { role: "check", accepts: "listed", absent: "rejects", optionsAt: 1 },
    IsNotEmpty: { role: "check", absent: "rejects", optionsAt: 0 },
    IsDefined: { role: "presence", absent: "demands", optionsAt: 0 },
    IsEmpty: { role: "check", absent: "passes", optionsAt: 0 },
    IsNotIn: { role: "check", absent: "passes", optionsAt: 1 },
    NotEquals: { role: "check", absent: "passes", optionsAt: 1 },
    Equals: { role: "check", absent: "unknown", optionsAt: 1 },
    Validate: { role: "check", absent: "unknown", optionsAt: 1 },
    ValidateBy: { role: "check", absent: "unknown", optionsAt: 1 },
    ValidateNested: { role: "nested", accepts: ["object", "array", "Date"], absent: "passes", optionsAt: 0 },
    IsOptional: { role: "condition", absent: "passes", optionsAt: 0 },
    ValidateIf: { role: "condition", absent: "unknown", optionsAt: 1 },
    ValidatePromise: { role: "condition", absent: "unknown", optionsAt: 0 },
    Allow: { role: "keep", absent: "passes", optionsAt: 0 },
  },
  registrars: ["registerDecorator"],
  ruleOptions: { each: "each", narrowedBy: ["groups", "validateIf"] },
  functions: ["validate", "validateSync", "validateOrReject"],
  options: {
    strips: "whitelist",
    forbids: "forbidNonWhitelisted",
    skipsUndefined: ["skipMissingProperties", "skipUndefinedProperties"],
    skipsNull: ["skipMissingProperties", "skipNullProperties"],
    narrowedBy: ["groups"],
  },
  advice: { optional: "@IsOptional()", keep: "@Allow()", nested: "@ValidateNested()", each: "{ each: true }" },
};

export const classValidator = defineLibrary<ValidatorOption>({
  name: "class-validator",
  recognise: { packages: ["class-validator", "@nestjs/class-validator"] },
  input: { validating },
});
