using System.Net.Http.Headers;
using Amazon.S3.Model;
using GenomeAdjust.Tables.Locations;
using ByteRange = GenomeAdjust.Tables.Sources.ByteRange;

namespace GenomeAdjust.Tables.Remote;

/// <summary>An object in a bucket, as an input.</summary>
internal sealed class BucketObject(Bucket bucket, StoredObject stored, Storage storage)
    : RemoteSource(stored.Path.ToString(), stored.Identity, storage)
{
    public StoredObject Stored => stored;

    public override void CheckUnchanged()
    {
        StoredObject? now = bucket.Find(stored.Path);
        CheckVersion(now?.Length, now?.ETag);
    }

    protected override Reply Get(ByteRange range, CancellationToken cancellation)
    {
        var request = new GetObjectRequest
        {
            BucketName = stored.Path.Bucket,
            Key = stored.Path.Key,
            ByteRange = new(range.Offset, range.End - 1),
            EtagToMatch = stored.ETag,
            RequestPayer = bucket.Payer,
        };
        GetObjectResponse response = bucket.Client.Send(s3 => s3.GetObjectAsync(request, cancellation));
        return new(
            response.ResponseStream,
            response,
            ContentRangeHeaderValue.TryParse(response.ContentRange, out ContentRangeHeaderValue? sent) ? sent : null,
            response.ContentLength > 0 ? response.ContentLength : null,
            response.ETag
        );
    }
}
