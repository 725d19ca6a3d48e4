using System.Text.Json.Nodes;

namespace FtlOrleans.Fitting;

/// <summary>What <c>ftl fit --json</c> prints.</summary>
public static class FitJson
{
    public static JsonObject Of(FitFindings findings)
    {
        var traffic = findings.Traffic;
        var json = new JsonObject
        {
            ["headway_column"] = traffic.HeadwayColumn,
            ["speed_column"] = traffic.SpeedColumn,
            ["headway_unit"] = traffic.Headway.Unit,
            ["speed_unit"] = traffic.Speed?.Unit,
        };
        AddFit(json, traffic.All, findings.Overall);
        json["rows_left_out"] = traffic.RowsLeftOut;
        json["left_out"] = Array(traffic.LeftOut, reason =>
            new JsonObject { ["reason"] = reason.Reason, ["rows"] = reason.Rows, ["first_line"] = reason.FirstLine });
        json["notes"] = Array(traffic.Notes, note => note);
        json["warnings"] = Array(traffic.Warnings, warning => warning);
        json["cautions"] = Array(FitFindings.Cautions, caution => caution);
        if (traffic.GroupColumn is not null)
        {
            json["by"] = traffic.GroupColumn;
            json["groups"] = Array(findings.Groups, group =>
                AddFit(new() { ["group"] = group.Name }, group.Sample, group.Fit));
        }

        return json;
    }

    private static JsonObject AddFit(JsonObject json, TrafficSample sample, TrafficFit? fit)
    {
        json["rows"] = sample.Rows;
        json["headway_mean"] = sample.Spacings.Average();
        json["headway_median"] = sample.Quantile(0.5);
        json["implied_p"] = fit?.PaperLaw.ImpliedPenetration;
        json["best"] = fit is null ? null : Key(fit.Best.Law);
        json["laws"] = fit is null
            ? null
            : new JsonObject(fit.Laws.Select(law => KeyValuePair.Create<string, JsonNode?>(Key(law.Law), Law(law))));
        json["speed"] = fit?.Speed is not { } speed ? null : new JsonObject
        {
            ["a"] = speed.IsDetermined ? speed.A : null,
            ["free_speed"] = speed.IsDetermined ? speed.FreeSpeed : null,
            ["r_squared"] = speed.RSquared,
            ["rmse"] = speed.RootMeanSquareError,
        };
        json["verdict"] = fit is null
            ? $"Not fitted: {sample.Obstacle}."
            : string.Join(' ', [.. FitFindings.Verdict(fit), FitFindings.SpeedVerdict(fit)]);
        return json;
    }

    private static JsonObject Law(LawFit fit) =>
        new(fit.Law.Parameters.Select(parameter =>
            KeyValuePair.Create<string, JsonNode?>(parameter.Name, parameter.Value)))
        {
            ["log_likelihood"] = fit.LogLikelihood,
            ["aic"] = fit.Aic,
            ["ks_distance"] = fit.KsDistance,
        };

    private static string Key(SpacingLaw law) => law.Name.Replace(' ', '_').Replace('-', '_');

    private static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        new([.. items.Select(convert)]);
}
